//! One long-lived solver for many small questions, replaced whenever it gives trouble.

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::connection::{Connection, Mode, Reply};
use super::race::BUDGET_INTERVAL;
use super::{Answer, Cause, Portfolio};
use crate::budget::Budget;
use crate::error::Result;
use crate::process;
use crate::smt::AssertionStack;
use crate::term::{Term, Terms};

/// All the questions must come from one store of terms.
pub struct Incremental {
    /// The solver in use comes first; one that disappoints goes to the back.
    portfolio: Portfolio,
    budget: Budget,
    running: Option<Running>,
    /// Whether the first solver has answered anything, and so is not just hanging when it is slow.
    trusted: bool,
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
            running: None,
            trusted: false,
        }
    }

    /// Can all of `assertions` hold? A model gives the values of `wanted`, which may be any terms.
    /// `None` if no solver could tell within `patience`.
    ///
    /// It is cheapest when all but the last assertion were in the previous question too.
    pub fn check(
        &mut self,
        terms: &Terms,
        assertions: &[Term],
        wanted: &[Term],
        patience: Duration,
    ) -> Result<Option<Answer>> {
        for _ in 0..self.portfolio.solvers()?.len() {
            let reply = match self.send(terms, assertions, wanted) {
                Ok(running) => self.wait(running, patience)?,
                Err(cause) => Some(Err(cause)),
            };
            match reply {
                Some(Ok(answer)) => {
                    self.trusted = true;
                    return Ok(Some(answer));
                }
                None if self.trusted => break,
                None | Some(Err(_)) => {
                    self.portfolio.solvers.rotate_left(1);
                    self.trusted = false;
                }
            }
        }
        Ok(None)
    }

    fn send(
        &mut self,
        terms: &Terms,
        assertions: &[Term],
        wanted: &[Term],
    ) -> Result<Running, Cause> {
        if let Some(mut running) = self.running.take()
            && let Some(query) = running.stack.ask(terms, assertions, wanted)
        {
            running.connection.ask(query);
            return Ok(running);
        }
        let (stack, query) = AssertionStack::starting_with(terms, assertions, wanted);
        let solver = &self.portfolio.solvers[0];
        if solver.profile.rank_for(&query.logic).is_none() {
            return Err(Cause::LacksLogic(query.logic));
        }
        let (sender, replies) = mpsc::channel();
        let deliver = move |reply| drop(sender.send(reply));
        Ok(Running {
            connection: Connection::open(solver, Mode::Incremental, &query, deliver)?,
            replies,
            stack,
        })
    }

    /// Keeps the solver for the next question only if it answers this one.
    fn wait(&mut self, running: Running, patience: Duration) -> Result<Option<Reply>> {
        let start = Instant::now();
        while start.elapsed() < patience {
            if let Ok(reply) = running.replies.recv_timeout(BUDGET_INTERVAL) {
                self.running = reply.is_ok().then_some(running);
                return Ok(Some(reply));
            }
            self.budget.check()?;
            running.connection.break_deadlock();
            if process::exceeds_memory(&self.budget, || running.connection.group().resident_bytes())
            {
                return Ok(Some(Err(Cause::OutOfMemory)));
            }
        }
        Ok(None)
    }
}
