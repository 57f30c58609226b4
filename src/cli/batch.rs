//! What `solve` and `suite` share: the options and reports for spreading jobs over machines.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::options::{Limits, Solving};
use crate::batch::{self, Batch};
use crate::error::Result;
use crate::portfolio::Portfolio;
use crate::report::Report;
use crate::report::style::{BAD, paint};

#[derive(Args)]
#[command(mut_arg("timeout", |timeout| timeout.help("Give up on a job after this long; 0 for never")))]
pub struct BatchOptions {
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    limits: Limits,
    /// Run nothing; print one independent command line for each job
    #[arg(long, requires = "output", help_heading = "Many machines")]
    pub list_jobs: bool,
    /// Run nothing; gather the records that those commands left in DIR/jobs
    #[arg(long, requires = "output", conflicts_with = "list_jobs")]
    #[arg(help_heading = "Many machines")]
    merge: bool,
}

impl BatchOptions {
    pub fn batch(&self, folder: Option<PathBuf>) -> Result<Batch> {
        Ok(Batch {
            portfolio: Portfolio::discover(&self.solving.solvers, self.solving.jobs)?,
            time: self.limits.time(),
            memory: self.limits.bytes(),
            memory_is_chosen: self.limits.memory.is_some(),
            folder,
            merge_only: self.merge,
        })
    }
}

pub fn job_list(jobs: &[Vec<OsString>]) -> Report {
    let lines = Vec::from_iter(jobs.iter().map(|arguments| batch::command_line(arguments)));
    let text = lines.iter().map(|line| format!("{line}\n")).collect();
    Report::done(text, json!({ "jobs": lines }))
}

/// Disagreements come last in a report, where they cannot scroll out of sight.
pub fn disagreements(conflicts: &[String]) -> Report {
    let line = |conflict| format!("{} {conflict}\n", paint(BAD, "DISAGREEMENT"));
    Report {
        text: conflicts.iter().map(line).collect(),
        json: json!({ "disagreements": conflicts }),
        exit_code: if conflicts.is_empty() { 0 } else { 5 },
    }
}
