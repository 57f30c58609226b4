//! Benchmark sets for the SMT-LIB library, generated from a suite file.
//!
//! Each instance runs in a process of its own, by the very command that a job list gives for it.
//! So its limits are its own, and not even a crash of the compiler's library stops the others.

mod date;
mod generate;
mod recipe;
mod set;
mod sweep;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use date::Date;
pub use generate::Omission;
pub use set::Manifest;

use super::records::Digest;
use super::{Batch, pool};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::{files, process};
use generate::{Mishap, Record};
use recipe::{Family, Instance, Recipe};

const HEADER_EXTENSIONS: [&str; 5] = ["h", "hh", "hpp", "hxx", "inc"];

pub struct Suite<'a> {
    batch: &'a Batch,
    path: &'a Path,
    recipe: Recipe,
}

impl<'a> Suite<'a> {
    pub fn read(batch: &'a Batch, path: &'a Path) -> Result<Self> {
        let recipe = Recipe::read(path)?;
        batch.portfolio.solvers()?;
        Ok(Self {
            batch,
            path,
            recipe,
        })
    }

    /// For each instance, the arguments of a command that runs just that instance.
    pub fn job_arguments(&self) -> Result<Vec<Vec<OsString>>> {
        let common = self.batch.job_arguments("suite", &self.batch.portfolio)?;
        let arguments = |number| {
            let own = [
                format!("--job={number}").into(),
                "--".into(),
                self.path.into(),
            ];
            [&*common, &own].concat()
        };
        Ok((1..=self.recipe.instances().len()).map(arguments).collect())
    }

    /// Generates the instance with this number, counted from 1, unless it has a record already.
    /// Returns its label.
    pub fn run_job(&self, number: usize) -> Result<String> {
        let instances = self.recipe.instances();
        let instance = instances.get(number - 1).ok_or_else(|| {
            Error::input(format!(
                "there is no job {number}: the suite has {}",
                instances.len()
            ))
        })?;
        let job = self.digest(instance)?;
        if !self.is_settled(job) {
            let record = generate::generate(instance, self.batch, self.recipe.status_seconds.0);
            self.batch.records().store(job, &record)?;
        }
        Ok(instance.label())
    }

    /// Runs the jobs that are still to do, and writes the set and its manifest into `folder`.
    pub fn run(&self, folder: &Path, date: Option<Date>) -> Result<Manifest> {
        let instances = self.recipe.instances();
        let mut jobs = Vec::new();
        for (instance, arguments) in instances.iter().zip(self.job_arguments()?) {
            jobs.push((instance, self.digest(instance)?, arguments));
        }
        std::fs::create_dir_all(folder)
            .map_err(|cause| files::failure("create", folder, &cause))?;
        let cores = self.batch.portfolio.cores();
        let runs = pool::run_all(
            &jobs,
            cores,
            |job| job.0.label(),
            |(_, job, arguments)| {
                let is_due = !self.batch.merge_only && !self.is_settled(*job);
                if is_due { run_apart(arguments) } else { Ok(()) }
            },
        );

        let date = date.or(self.recipe.date).unwrap_or_else(Date::today);
        let mut set = set::Set::new(&self.recipe, folder, date);
        for ((instance, job, _), run) in jobs.iter().zip(runs) {
            let record = run.map_err(Mishap::from).and_then(|()| self.record(*job));
            set.add(instance, record)?;
        }
        set.finish()
    }

    fn record(&self, job: Digest) -> Record {
        self.batch.records().load(job).unwrap_or_else(|| {
            let message = super::NO_RECORD.to_owned();
            Err(Mishap {
                message,
                exit_code: 3,
            })
        })
    }

    /// A job that ran out of time or memory would do so again. Other causes may have been mended.
    fn is_settled(&self, job: Digest) -> bool {
        let record = self.batch.records().load::<Record>(job);
        matches!(record, Some(Ok(_) | Err(Mishap { exit_code: 3, .. })))
    }

    fn digest(&self, instance: &Instance) -> Result<Digest> {
        let family = instance.family;
        let settings = serde_json::json!([
            env!("CARGO_PKG_VERSION"),
            self.batch.conditions(&self.batch.portfolio)?,
            self.recipe.status_seconds.0,
            [
                instance.defines(),
                family.claims(),
                family.compiler_flags.clone()
            ],
            (instance.encoding.name, &family.entry, family.unwind),
        ]);
        let mut parts = vec![settings.to_string().into_bytes()];
        for file in inputs(family) {
            parts.push(files::read(&file)?);
        }
        Ok(Digest::of(parts))
    }
}

/// The sources, and the headers beside them and in the include folders.
fn inputs(family: &Family) -> Vec<PathBuf> {
    let sources = family.sources();
    let beside = sources
        .iter()
        .filter_map(|source| Some(Path::new(".").join(source.parent()?)));
    let listings = beside
        .chain(family.include_dirs())
        .flat_map(std::fs::read_dir);
    let mut headers = Vec::from_iter(listings.flatten().flatten().map(|entry| entry.path()));
    let is_header = |path: &Path| {
        HEADER_EXTENSIONS
            .iter()
            .any(|e| files::has_extension(path, e))
    };
    headers.retain(|path| is_header(path) && path.is_file());
    headers.sort();
    [sources, headers].concat()
}

/// Runs this program with `arguments`. The job keeps to its limits by itself.
fn run_apart(arguments: &[OsString]) -> Result<()> {
    let program = std::env::current_exe().map_err(|cause| Error::internal(cause.to_string()))?;
    let mut command = Command::new(program);
    command.args(arguments);
    let output = process::output(command, &Budget::unlimited())?;
    if output.status.success() {
        return Ok(());
    }
    let words = String::from_utf8_lossy(&output.stderr);
    Err(Error::internal(format!(
        "the job ended with {}: {}",
        output.status,
        words.trim()
    )))
}
