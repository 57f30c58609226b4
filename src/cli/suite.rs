//! `suite`: generates a benchmark set from a parameter sweep.

use std::collections::BTreeSet;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::batch::{BatchOptions, disagreements, job_list};
use super::options::positive;
use crate::batch::suite::{self, Date, Manifest, Omission};
use crate::error::Result;
use crate::report::style::{BAD, paint};
use crate::report::{Report, table};
use crate::smt::Status;

const OMISSIONS: [(Omission, &str); 4] = [
    (Omission::Constant, "simplified to a constant"),
    (Omission::Duplicate, "alike an earlier script"),
    (Omission::NoStandardLogic, "in no standard logic"),
    (Omission::TooLarge, "over 50 MB"),
];

/// Generate an SMT-LIB benchmark set from a parameter sweep
#[derive(Args)]
#[command(after_help = "Examples:
  plinko-smt suite suite.toml -o set
  plinko-smt suite suite.toml -o set --list-jobs | parallel
  plinko-smt suite suite.toml -o set --merge

A suite file:
  version = 1
  generated-by = \"your name\"

  [[family]]
  name = \"freivalds\"
  sources = [\"freivalds.c\"]
  claims = [\"P(fooled) <= 1/2\"]
  encodings = [\"auto\", \"paper\"]
  parameters = { N = { from = 2, to = 4 }, BITS = [8, 32], BUGGY = [false, true] }")]
pub struct Suite {
    /// The suite file
    #[arg(value_name = "SUITE.toml")]
    file: PathBuf,
    /// Write the set and its manifest here, and resume from here
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The date in folder names and headers [default: the suite file's, else today]
    #[arg(long, value_name = "YYYY-MM-DD")]
    date: Option<Date>,
    #[command(flatten)]
    options: BatchOptions,
    /// Only leave the record of instance N, counted from 1, for a later --merge
    #[arg(long, value_name = "N", value_parser = positive(), help_heading = "Many machines")]
    #[arg(conflicts_with_all = ["list_jobs", "merge"])]
    job: Option<usize>,
}

impl Suite {
    pub fn run(self) -> Result<Report> {
        let batch = self.options.batch(Some(self.output.clone()))?;
        let suite = suite::Suite::read(&batch, &self.file)?;
        if self.options.list_jobs {
            return Ok(job_list(&suite.job_arguments()?));
        }
        if let Some(number) = self.job {
            let label = suite.run_job(number)?;
            return Ok(Report::done(
                format!("recorded {label}\n"),
                json!({ "job": number }),
            ));
        }
        let manifest = suite.run(&self.output, self.date)?;
        let written = format!(
            "wrote {} scripts and a manifest to {}\n",
            manifest.files.len(),
            self.output.display()
        );
        let summary = Report::done(
            counts(&manifest) + &omissions(&manifest) + &written,
            json!(manifest),
        );
        let report = manifest.failed.iter().fold(summary, |report, failed| {
            report.and(Report {
                text: format!(
                    "{} {}: {}\n",
                    paint(BAD, "failed"),
                    failed.label,
                    failed.mishap.message
                ),
                json: json!({}),
                exit_code: failed.mishap.exit_code,
            })
        });
        Ok(report.and(disagreements(&manifest.disagreements)))
    }
}

fn counts(manifest: &Manifest) -> String {
    let row = |logic: &String| {
        let [sat, unsat, unknown] = [Status::Sat, Status::Unsat, Status::Unknown].map(|status| {
            let files = manifest.files.iter().filter(|file| file.logic == *logic);
            files
                .filter(|file| file.status == status)
                .count()
                .to_string()
        });
        [logic.clone(), sat, unsat, unknown]
    };
    let logics = BTreeSet::from_iter(manifest.files.iter().map(|file| &file.logic));
    let rows = Vec::from_iter(logics.into_iter().map(row));
    table(["logic", "sat", "unsat", "unknown"], &rows) + "\n"
}

fn omissions(manifest: &Manifest) -> String {
    let line = |(reason, words): &(Omission, &str)| {
        let count = manifest
            .left_out
            .iter()
            .filter(|claim| claim.reason == *reason)
            .count();
        (count > 0).then(|| format!("left out: {count} {words}\n"))
    };
    OMISSIONS.iter().filter_map(line).collect()
}
