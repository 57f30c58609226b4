//! Long runs of independent jobs: solving many scripts, and generating a benchmark set.
//!
//! A job leaves one record, written whole, under a name that digests all that it depends on. All
//! other output is derived from the records alone. So resuming, and spreading the jobs over
//! machines, are the same thing: run the jobs that have no record yet.

mod comparison;
mod pool;
mod records;
mod shell;
mod solve;
pub mod suite;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

pub use comparison::{Comparison, Score};
pub use shell::command_line;
pub use solve::{Attempt, Outcome, Solve, conflict};

use crate::budget::Budget;
use crate::error::Result;
use crate::portfolio::Portfolio;

const NO_RECORD: &str = "this job has left no record; run without --merge to finish";

/// What all the jobs of one run share.
pub struct Batch {
    pub portfolio: Portfolio,
    /// For each job.
    pub time: Option<Duration>,
    /// For each job, in bytes.
    pub memory: Option<u64>,
    /// Whether the user set `memory`. A default depends on the machine, so it is not passed on.
    pub memory_is_chosen: bool,
    /// Where records and results go.
    pub folder: Option<PathBuf>,
    /// Run no job, and only gather the records.
    pub merge_only: bool,
}

impl Batch {
    fn budget(&self) -> Budget {
        Budget::new(self.time, self.memory)
    }

    fn records(&self) -> records::Records {
        records::Records::under(self.folder.as_deref())
    }

    /// The options on which a job's result depends, as a command line has them.
    fn conditions(&self, portfolio: &Portfolio) -> Result<Vec<String>> {
        let solvers = portfolio.solvers()?.iter();
        let mut options = Vec::from_iter(solvers.map(|s| format!("--solver={}", s.name())));
        let seconds = self.time.unwrap_or_default().as_secs_f64();
        options.push(format!("--timeout={seconds}"));
        let memory = self.memory.filter(|_| self.memory_is_chosen);
        options.extend(memory.map(|bytes| format!("--memory={bytes}")));
        Ok(options)
    }

    /// The start of the arguments that run one job of `subcommand`, on one core.
    fn job_arguments(&self, subcommand: &str, portfolio: &Portfolio) -> Result<Vec<OsString>> {
        let mut arguments = vec![subcommand.into(), "--jobs=1".into()];
        arguments.extend(self.conditions(portfolio)?.into_iter().map(OsString::from));
        if let Some(folder) = &self.folder {
            arguments.push(OsString::from_iter([
                "--output=".as_ref(),
                folder.as_os_str(),
            ]));
        }
        Ok(arguments)
    }
}
