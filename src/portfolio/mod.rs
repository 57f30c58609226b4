//! External solvers: finding them, racing them, and keeping one at hand for small questions.
//!
//! A solver's word counts only if it is the first thing that the solver printed, after it took the
//! whole script. Whatever else a solver does costs only its own place in the race.

mod connection;
mod incremental;
mod profile;
mod race;
mod scheduler;
mod shares;
mod solver;
#[cfg(test)]
mod tests;

use std::fmt;
use std::num::NonZero;
use std::sync::Arc;

pub use incremental::Incremental;
pub use profile::Profile;
pub use race::{Progress, Race};
pub use solver::Solver;

use crate::budget::Budget;
use crate::error::{Diagnostic, Error, Resource, Result};
use crate::smt::BadReply;
use crate::term::Value;

/// A solver's decision. A model is the solver's word only: evaluate it before showing it.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Unsat,
    /// The values that were asked for, in order.
    Sat(Vec<Value>),
}

/// A solver that dropped out.
#[derive(Clone, Debug)]
pub struct Failure {
    pub solver: String,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// It answered `unknown`.
    GaveUp,
    OutOfMemory,
    /// Its profile does not list the logic.
    LacksLogic(String),
    /// The `(error ..)` that it printed, quoted.
    Rejected(String),
    /// What it did instead of answering, worded to follow its name.
    Misbehaved(String),
}

impl From<BadReply> for Cause {
    fn from(reply: BadReply) -> Self {
        match reply {
            BadReply::Missing => Self::Misbehaved("stopped without an answer".to_owned()),
            BadReply::Error(text) => Self::Rejected(text),
            BadReply::Garbage(text) => Self::Misbehaved(format!("printed {text}")),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let solver = &self.solver;
        match &self.cause {
            Cause::GaveUp => write!(f, "{solver} answered `unknown`"),
            Cause::OutOfMemory => write!(f, "{solver} was stopped: {}", Resource::Memory),
            Cause::LacksLogic(logic) => write!(f, "{solver} does not take the logic {logic}"),
            Cause::Rejected(error) => write!(f, "{solver} printed {error}"),
            Cause::Misbehaved(how) => write!(f, "{solver} {how}"),
        }
    }
}

/// The solvers that a run may use, and how many of them may compute at once.
#[derive(Clone, Debug)]
pub struct Portfolio {
    solvers: Vec<Arc<Solver>>,
    cores: usize,
}

impl Portfolio {
    /// Finds the solvers called `names`, or all that are installed. No process is started.
    pub fn discover(names: &[String], jobs: Option<usize>) -> Result<Self> {
        let profiles = Profile::load_all()?;
        let mut solvers = Vec::new();
        for name in names {
            if !profiles.iter().any(|profile| profile.name == *name) {
                return Err(unknown_solver(name, &profiles));
            }
        }
        for profile in &profiles {
            let named = names.contains(&profile.name);
            if !(named || names.is_empty() && profile.enabled) {
                continue;
            }
            match Solver::locate(profile) {
                Ok(solver) => solvers.push(Arc::new(solver)),
                Err(missing) if named => return Err(missing),
                Err(_) => {}
            }
        }
        let available = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let cores = jobs.unwrap_or_else(available).max(1);
        Ok(Self { solvers, cores })
    }

    /// The solvers, likeliest first; an error if there are none.
    pub fn solvers(&self) -> Result<&[Arc<Solver>]> {
        if self.solvers.is_empty() {
            let missing = Diagnostic::new("no SMT solver was found: z3, cvc5 or yices is needed");
            return Err(missing.help(solver::HOW_TO_INSTALL).into());
        }
        Ok(&self.solvers)
    }

    pub fn cores(&self) -> usize {
        self.cores
    }

    /// The same solvers, of which only `cores` compute at once.
    pub fn on_cores(&self, cores: usize) -> Self {
        let solvers = self.solvers.clone();
        Self { solvers, cores }
    }

    /// A portfolio of just `solver`.
    pub fn of(solver: &Arc<Solver>) -> Self {
        Self {
            solvers: vec![Arc::clone(solver)],
            cores: 1,
        }
    }

    /// A race with no contestants yet.
    pub fn race(&self, budget: &Budget) -> Race {
        Race::new(self.clone(), budget.clone())
    }

    /// A solver for many small questions. It starts with the first of them.
    pub fn incremental(&self, budget: &Budget) -> Incremental {
        Incremental::new(self.clone(), budget.clone())
    }
}

fn unknown_solver(name: &str, profiles: &[Profile]) -> Error {
    let known = Vec::from_iter(profiles.iter().map(|profile| profile.name.as_str()));
    Diagnostic::new(format!("there is no solver named `{name}`"))
        .help(format!("the solvers are {}", known.join(", ")))
        .into()
}
