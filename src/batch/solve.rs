//! Solvers on existing scripts. A job is one script, with the whole portfolio or with one solver.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::records::{self, Digest};
use super::{Batch, NO_RECORD, pool};
use crate::error::{Error, Resource, Result};
use crate::files;
use crate::portfolio::{Answer, Cause, Failure, Portfolio, Progress};
use crate::smt::{ForeignScript, Status};

pub struct Solve<'a> {
    batch: &'a Batch,
    scripts: Vec<PathBuf>,
    /// Each of these gets each script.
    teams: Vec<Portfolio>,
}

/// What one job found.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attempt {
    pub file: String,
    pub answer: Status,
    /// The winner of a race, or the only contestant.
    pub solver: Option<String>,
    pub seconds: f64,
    /// The script's own `:status`.
    pub status: Status,
    pub outcome: Outcome,
    /// Why there is no answer.
    pub reason: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Answered,
    GaveUp,
    Timeout,
    OutOfMemory,
    /// The solvers crashed, printed errors or printed garbage.
    Error,
    /// The file is not a script that can be raced.
    Refused,
    /// A merge found no record of the job.
    NotRun,
}

type Job<'a> = (&'a Path, &'a Portfolio);

impl<'a> Solve<'a> {
    /// Folders among `paths` stand for the `.smt2` files under them.
    pub fn plan(batch: &'a Batch, paths: &[PathBuf], each_alone: bool) -> Result<Self> {
        let mut scripts = Vec::new();
        for path in paths {
            scripts.extend(scripts_at(path)?);
        }
        let (solvers, cores) = (batch.portfolio.solvers()?, batch.portfolio.cores());
        let teams = if each_alone {
            solvers.iter().map(Portfolio::of).collect()
        } else {
            let races = (cores / solvers.len()).clamp(1, scripts.len());
            vec![batch.portfolio.on_cores(cores / races)]
        };
        Ok(Self {
            batch,
            scripts,
            teams,
        })
    }

    fn jobs(&self) -> Vec<Job<'_>> {
        let scripts = self.scripts.iter().map(PathBuf::as_path);
        scripts
            .flat_map(|script| self.teams.iter().map(move |team| (script, team)))
            .collect()
    }

    /// For each job, the arguments of a command that runs just that job.
    pub fn job_arguments(&self) -> Result<Vec<Vec<OsString>>> {
        let arguments = |(script, team): Job| {
            let mut arguments = self.batch.job_arguments("solve", team)?;
            arguments.extend(["--job".into(), "--".into(), script.into()]);
            Ok(arguments)
        };
        self.jobs().into_iter().map(arguments).collect()
    }

    /// The attempts on each script, always in the same order of solvers.
    pub fn run(&self) -> Result<Vec<Vec<Attempt>>> {
        let workers = self.batch.portfolio.cores() / self.teams[0].cores();
        let label = |(script, _): &Job| script.display().to_string();
        let attempts = pool::run_all(&self.jobs(), workers, label, |&job| self.attempt(job));
        let attempts = attempts.into_iter().collect::<Result<Vec<_>>>()?;
        Ok(attempts.chunks(self.teams.len()).map(Vec::from).collect())
    }

    fn attempt(&self, (path, team): Job) -> Result<Attempt> {
        let blank = Attempt::not_run(path, team)?;
        let script =
            files::read_text(path).and_then(|text| ForeignScript::parse(&blank.file, &text));
        let script = match script {
            Ok(script) => script,
            Err(refusal) => return Ok(blank.ended(Outcome::Refused, refusal)),
        };
        let blank = Attempt {
            status: script.status,
            ..blank
        };

        let conditions = self.batch.conditions(team)?.join(" ");
        let (query, status) = (&script.query, script.status.to_string());
        let job = Digest::of([
            &conditions,
            &blank.file,
            &status,
            &query.logic,
            &*query.commands,
        ]);
        let records = self.batch.records();
        match records.load::<Attempt>(job) {
            recorded if self.batch.merge_only => Ok(recorded.unwrap_or(blank)),
            // The cause of an error may have been mended since.
            Some(recorded) if recorded.outcome != Outcome::Error => Ok(recorded),
            _ => {
                let attempt = self.race(team, &script, blank)?;
                records.store(job, &attempt).map(|()| attempt)
            }
        }
    }

    fn race(
        &self,
        team: &Portfolio,
        script: &ForeignScript,
        mut attempt: Attempt,
    ) -> Result<Attempt> {
        let start = Instant::now();
        let mut race = team.race(&self.batch.budget());
        race.enter(0, script.query.clone())?;
        let progress = race.next(Duration::MAX);
        attempt.seconds = start.elapsed().as_micros() as f64 / 1e6;
        Ok(match progress {
            Ok(Progress::Answered { solver, answer, .. }) => Attempt {
                answer: if answer == Answer::Unsat {
                    Status::Unsat
                } else {
                    Status::Sat
                },
                solver: Some(solver),
                outcome: Outcome::Answered,
                reason: None,
                ..attempt
            },
            Ok(Progress::Over { failures }) => {
                let reasons = Vec::from_iter(failures.iter().map(Failure::to_string));
                let reason = reasons.join("; ");
                match outcome_of(&failures) {
                    Outcome::Refused => {
                        let reason = format!("{}: every solver rejects it: {reason}", attempt.file);
                        attempt.ended(Outcome::Refused, reason)
                    }
                    outcome => attempt.ended(outcome, reason),
                }
            }
            Ok(Progress::Running) | Err(Error::Exhausted(Resource::Time)) => {
                attempt.ended(Outcome::Timeout, Resource::Time)
            }
            Err(Error::Exhausted(resource)) => attempt.ended(Outcome::OutOfMemory, resource),
            Err(error) => return Err(error),
        })
    }
}

impl Attempt {
    fn not_run(path: &Path, team: &Portfolio) -> Result<Self> {
        Ok(Self {
            file: path.display().to_string(),
            answer: Status::Unknown,
            solver: match team.solvers()? {
                [only] => Some(only.name().to_owned()),
                _ => None,
            },
            seconds: 0.0,
            status: Status::Unknown,
            outcome: Outcome::NotRun,
            reason: Some(NO_RECORD.to_owned()),
        })
    }

    fn ended(self, outcome: Outcome, reason: impl ToString) -> Self {
        let reason = Some(reason.to_string());
        Self {
            outcome,
            reason,
            ..self
        }
    }
}

fn outcome_of(failures: &[Failure]) -> Outcome {
    let causes = || failures.iter().map(|failure| &failure.cause);
    // One solver's error may be its own lack; several agree only about the script.
    if failures.len() > 1 && causes().all(|cause| matches!(cause, Cause::Rejected(_))) {
        Outcome::Refused
    } else if causes().any(|cause| *cause == Cause::OutOfMemory) {
        Outcome::OutOfMemory
    } else if causes().any(|cause| matches!(cause, Cause::GaveUp | Cause::LacksLogic(_))) {
        Outcome::GaveUp
    } else {
        Outcome::Error
    }
}

/// Who says what about a script, if its `:status` and the attempts on it do not all agree.
pub fn conflict(attempts: &[Attempt]) -> Option<String> {
    let first = attempts.first()?;
    let answers = attempts
        .iter()
        .filter_map(|a| Some((a.solver.as_deref()?, a.answer)));
    let voices = Vec::from_iter([("its :status", first.status)].into_iter().chain(answers));
    let saying = |status| {
        let names = voices.iter().filter(|voice| voice.1 == status);
        Some(Vec::from_iter(names.map(|voice| voice.0)).join(", "))
            .filter(|names| !names.is_empty())
    };
    let (sat, unsat) = (saying(Status::Sat)?, saying(Status::Unsat)?);
    Some(format!(
        "{}: sat by {sat}, but unsat by {unsat}",
        first.file
    ))
}

fn scripts_at(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut scripts = records::files_under(path)?;
    scripts.retain(|file| files::has_extension(file, "smt2"));
    if scripts.is_empty() {
        let folder = path.display();
        return Err(Error::input(format!(
            "there is no .smt2 file under {folder}"
        )));
    }
    Ok(scripts)
}
