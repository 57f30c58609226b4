//! `solve`: races or compares the solvers on existing scripts.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::batch::{BatchOptions, disagreements, job_list};
use crate::batch::{self, Attempt, Comparison, Outcome, Score};
use crate::error::{Error, Result};
use crate::report::{self, Report, table};

const COMPARISON_FOLDER: &str = "comparison";

/// Race the solvers on SMT-LIB scripts, or compare them
#[derive(Args)]
#[command(after_help = "Examples:
  plinko-smt solve query.smt2
  plinko-smt solve set/ --compare --timeout 60 -o results
  plinko-smt solve set/ --compare --timeout 60 -o results --list-jobs | parallel
  plinko-smt solve set/ --compare --timeout 60 -o results --merge")]
pub struct Solve {
    /// Scripts with one check-sat each, or folders to search for .smt2 files
    #[arg(value_name = "FILE", required = true)]
    paths: Vec<PathBuf>,
    /// Run every solver to the end, and score them
    #[arg(long)]
    compare: bool,
    /// Write a CSV, scores and a plot here, and resume from here [with --compare: comparison]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: BatchOptions,
    /// Only leave records for a later --merge
    #[arg(long, requires = "output", help_heading = "Many machines")]
    job: bool,
}

impl Solve {
    pub fn run(self) -> Result<Report> {
        let default_folder = || self.compare.then(|| COMPARISON_FOLDER.into());
        let batch = self
            .options
            .batch(self.output.clone().or_else(default_folder))?;
        let plan = batch::Solve::plan(&batch, &self.paths, self.compare)?;
        if self.options.list_jobs {
            return Ok(job_list(&plan.job_arguments()?));
        }
        let scripts = plan.run()?;
        let mut report = self.results(&Vec::from_iter(scripts.iter().flatten()));
        if self.job {
            // The record is the job's result, whatever it says. The merge judges it.
            return Ok(Report::done(report.text, report.json));
        }
        if let Some(folder) = &batch.folder {
            let comparison = Comparison::of(&scripts, self.compare, batch.time);
            let written = Report::written(&comparison.write(folder)?);
            report = report.and(scores(&comparison.scores)).and(written);
        }
        let conflicts = Vec::from_iter(scripts.iter().filter_map(|row| batch::conflict(row)));
        Ok(report
            .and(refusals(&scripts))
            .and(disagreements(&conflicts)))
    }

    fn results(&self, attempts: &[&Attempt]) -> Report {
        let is_open = |attempt: &&Attempt| match attempt.outcome {
            Outcome::Answered | Outcome::Refused => false,
            Outcome::NotRun => true,
            _ => !self.compare,
        };
        let shown = attempts.iter().filter(|a| a.outcome != Outcome::Refused);
        Report {
            text: shown.map(|attempt| line(attempt)).collect(),
            json: json!({ "results": attempts }),
            exit_code: if attempts.iter().any(is_open) { 3 } else { 0 },
        }
    }
}

fn line(attempt: &Attempt) -> String {
    let Attempt {
        file,
        answer,
        seconds,
        ..
    } = attempt;
    let file = file.replace(char::is_control, " ");
    let solver = attempt.solver.as_deref().unwrap_or("-");
    let reason = attempt
        .reason
        .as_ref()
        .map(|reason| format!("  ({reason})"));
    format!(
        "{answer:7}  {solver:6} {seconds:7.2} s  {file}{}\n",
        reason.unwrap_or_default()
    )
}

fn scores(scores: &[Score]) -> Report {
    let row = |score: &Score| {
        let [solved, wrong, unsolved] =
            [score.solved, score.wrong, score.unsolved].map(|n| n.to_string());
        [
            score.solver.clone(),
            solved,
            wrong,
            unsolved,
            format!("{:.2}", score.par2),
        ]
    };
    let rows = Vec::from_iter(scores.iter().map(row));
    let text = table(["solver", "solved", "wrong", "unsolved", "PAR-2"], &rows);
    Report::done(format!("\n{text}\n"), json!({ "scores": scores }))
}

fn refusals(scripts: &[Vec<Attempt>]) -> Report {
    let firsts = scripts.iter().map(|attempts| &attempts[0]);
    let refused = firsts.filter(|attempt| attempt.outcome == Outcome::Refused);
    let reasons = refused.filter_map(|attempt| attempt.reason.as_deref());
    let failures = reasons.map(|reason| report::failure(&Error::input(reason)));
    failures.fold(Report::done(String::new(), json!({})), Report::and)
}
