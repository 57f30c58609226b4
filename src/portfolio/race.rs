//! A race of solvers over one or more scripts, as its caller sees it.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::scheduler::{ContestantId, Entry, Message, Outcome, Scheduler};
use super::{Answer, Cause, Failure, Portfolio, Solver};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::smt::Query;

pub(super) const BUDGET_INTERVAL: Duration = Duration::from_millis(10);
/// What each earlier script adds to a solver's rank.
const RANK_PER_SCRIPT: i64 = 2;

/// The solvers go on while the caller does other work. Dropping the race kills them.
pub struct Race {
    portfolio: Portfolio,
    budget: Budget,
    scheduler: Sender<Message>,
    outcomes: Receiver<Outcome>,
    thread: Option<JoinHandle<()>>,
    /// By id; `None` once finished or withdrawn.
    contestants: Vec<Option<(usize, Arc<Solver>)>>,
    scripts: i64,
    failures: Vec<Failure>,
}

#[derive(Debug)]
pub enum Progress {
    /// The other contestants go on, also those on the same script.
    Answered {
        tag: usize,
        solver: String,
        answer: Answer,
    },
    Running,
    /// No contestant is left.
    Over {
        failures: Vec<Failure>,
    },
}

impl Race {
    pub(super) fn new(portfolio: Portfolio, budget: Budget) -> Self {
        let (to_scheduler, messages) = mpsc::channel();
        let (to_race, outcomes) = mpsc::channel();
        let scheduler = Scheduler::new(
            portfolio.cores,
            budget.clone(),
            to_scheduler.clone(),
            to_race,
        );
        Self {
            portfolio,
            budget,
            scheduler: to_scheduler,
            outcomes,
            thread: Some(std::thread::spawn(move || scheduler.run(&messages))),
            contestants: Vec::new(),
            scripts: 0,
            failures: Vec::new(),
        }
    }

    /// Sets every solver that takes its logic on `script`. Earlier scripts get more time.
    pub fn enter(&mut self, tag: usize, script: impl Into<Query>) -> Result<()> {
        self.enter_where(tag, &script.into(), |_| true)
    }

    /// As [`Self::enter`], but without the solver called `excluded`.
    pub fn enter_excluding(
        &mut self,
        tag: usize,
        script: impl Into<Query>,
        excluded: &str,
    ) -> Result<()> {
        self.enter_where(tag, &script.into(), |solver| solver.name() != excluded)
    }

    fn enter_where(
        &mut self,
        tag: usize,
        query: &Query,
        admits: impl Fn(&Solver) -> bool,
    ) -> Result<()> {
        let mut entries = Vec::new();
        for solver in self.portfolio.solvers()?.iter().filter(|s| admits(s)) {
            let Some(rank) = solver.profile.rank_for(&query.logic) else {
                self.failures.push(Failure {
                    solver: solver.name().to_owned(),
                    cause: Cause::LacksLogic(query.logic.clone()),
                });
                continue;
            };
            entries.push(Entry {
                id: ContestantId(self.contestants.len()),
                rank: i64::from(rank) + RANK_PER_SCRIPT * self.scripts,
                solver: Arc::clone(solver),
                query: query.clone(),
            });
            self.contestants.push(Some((tag, Arc::clone(solver))));
        }
        self.scripts += 1;
        self.tell(Message::Enter(entries));
        Ok(())
    }

    /// Kills the contestants on the scripts with this tag, and forgets what they have answered.
    pub fn withdraw(&mut self, tag: usize) {
        for id in 0..self.contestants.len() {
            if self.contestants[id]
                .take_if(|(other, _)| *other == tag)
                .is_some()
            {
                self.tell(Message::Withdraw(ContestantId(id)));
            }
        }
    }

    /// Leaves `count` cores to the caller from now on, but keeps at least one for the solvers.
    pub fn reserve_cores(&mut self, count: usize) {
        let left = self.portfolio.cores.saturating_sub(count);
        self.tell(Message::UseCores(left.max(1)));
    }

    /// Waits up to `wait` for an answer. Fails when the budget runs out.
    pub fn next(&mut self, wait: Duration) -> Result<Progress> {
        let start = Instant::now();
        while self.contestants.iter().any(Option::is_some) {
            let left = wait.saturating_sub(start.elapsed());
            match self.outcomes.recv_timeout(left.min(BUDGET_INTERVAL)) {
                Ok(outcome) => {
                    if let Some(answered) = self.record(outcome) {
                        return Ok(answered);
                    }
                }
                Err(RecvTimeoutError::Timeout) => {
                    self.budget.check()?;
                    if left <= BUDGET_INTERVAL {
                        return Ok(Progress::Running);
                    }
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::internal("the scheduler of the solvers stopped"));
                }
            }
        }
        let failures = self.failures.clone();
        Ok(Progress::Over { failures })
    }

    fn record(&mut self, Outcome(id, reply): Outcome) -> Option<Progress> {
        let (tag, solver) = self.contestants[id.0].take()?;
        let solver = solver.name().to_owned();
        match reply {
            Ok(answer) => Some(Progress::Answered {
                tag,
                solver,
                answer,
            }),
            Err(cause) => {
                self.failures.push(Failure { solver, cause });
                None
            }
        }
    }

    fn tell(&self, message: Message) {
        // If the scheduler has stopped, `next` says so.
        let _ = self.scheduler.send(message);
    }
}

impl Drop for Race {
    fn drop(&mut self) {
        self.tell(Message::End);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
