//! One long-lived solver for many small questions, replaced whenever it gives trouble.
//!
//! A solver is first asked a question with no assertions. That tells one that is broken, and makes
//! way for the next, from one that finds a question hard, and is only restarted.

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::connection::{Connection, Mode, Reply};
use super::race::BUDGET_INTERVAL;
use super::{Answer, Cause, Portfolio};
use crate::budget::Budget;
use crate::error::Result;
use crate::process;
use crate::smt::{AssertionStack, Query};
use crate::term::{Term, Terms};

const START_PATIENCE: Duration = Duration::from_secs(2);

/// All the questions must come from one store of terms.
pub struct Incremental {
    /// The solver in use comes first; one that fails goes to the back.
    portfolio: Portfolio,
    budget: Budget,
    idle: Option<Running>,
}

struct Running {
    connection: Connection,
    replies: Receiver<Reply>,
    stack: AssertionStack,
}

impl Incremental {
    pub(super) fn new(portfolio: Portfolio, budget: Budget) -> Self {
        Self {
            portfolio,
            budget,
            idle: None,
        }
    }

    /// Can all of `assertions` hold? A model gives the values of `wanted`, which may be any terms.
    /// `None` if the solver could not tell within `patience`, or all solvers failed.
    ///
    /// It is cheapest when all but the last assertion were in the previous question too.
    pub fn check(
        &mut self,
        terms: &Terms,
        assertions: &[Term],
        wanted: &[Term],
        patience: Duration,
    ) -> Result<Option<Answer>> {
        let phrase = |mut running: Running| {
            let query = running.stack.ask(terms, assertions, wanted)?;
            Some((running, query))
        };
        for _ in 0..self.portfolio.solvers()?.len() {
            let mut ready = self.idle.take().and_then(phrase);
            if ready.is_none() {
                ready = self
                    .start(terms, &[assertions, wanted].concat())?
                    .and_then(phrase);
            }
            if let Some((running, query)) = ready {
                running.connection.ask(query);
                match self.wait(&running, patience)? {
                    Some(Ok(answer)) => {
                        self.idle = Some(running);
                        return Ok(Some(answer));
                    }
                    None | Some(Err(Cause::OutOfMemory)) => break,
                    Some(Err(_)) => {}
                }
            }
            self.portfolio.solvers.rotate_left(1);
        }
        Ok(None)
    }

    /// Starts the first solver in a logic that admits `roots`; `None` if it does not work.
    fn start(&self, terms: &Terms, roots: &[Term]) -> Result<Option<Running>> {
        let (stack, nothing) = AssertionStack::admitting(terms, roots);
        let Some(running) = self.open(stack, &nothing) else {
            return Ok(None);
        };
        let reply = self.wait(&running, START_PATIENCE)?;
        Ok(matches!(reply, Some(Ok(Answer::Sat(_)))).then_some(running))
    }

    fn open(&self, stack: AssertionStack, first: &Query) -> Option<Running> {
        let solver = &self.portfolio.solvers[0];
        solver.profile.rank_for(&first.logic)?;
        let (sender, replies) = mpsc::channel();
        let deliver = move |reply| drop(sender.send(reply));
        Some(Running {
            connection: Connection::open(solver, Mode::Incremental, first, deliver).ok()?,
            replies,
            stack,
        })
    }

    fn wait(&self, running: &Running, patience: Duration) -> Result<Option<Reply>> {
        let start = Instant::now();
        while start.elapsed() < patience {
            if let Ok(reply) = running.replies.recv_timeout(BUDGET_INTERVAL) {
                return Ok(Some(reply));
            }
            self.budget.check()?;
            running.connection.break_deadlock();
            let solver = || running.connection.group().resident_bytes();
            if process::exceeds_memory(&self.budget, solver) {
                return Ok(Some(Err(Cause::OutOfMemory)));
            }
        }
        Ok(None)
    }
}
