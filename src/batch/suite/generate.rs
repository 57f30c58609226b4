//! One job: the scripts of one instance, each with the status that could be established.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::recipe::Instance;
use crate::batch::Batch;
use crate::budget::Budget;
use crate::engine::{Emitted, Fault, Options, Outcome, Session};
use crate::error::{Error, Result};
use crate::frontend::{self, Sources};
use crate::portfolio::{Answer, Progress};
use crate::smt::Status;
use crate::supervisor::supervise;

/// What an instance gave: a product for each claim, or why it gave none.
pub type Record = Result<Vec<Product>, Mishap>;

#[derive(Serialize, Deserialize)]
pub struct Mishap {
    pub message: String,
    pub exit_code: u8,
}

#[derive(Serialize, Deserialize)]
pub struct Product {
    pub claim: String,
    pub script: Result<Benchmark, Omission>,
}

/// Why a claim has no file in the set.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Omission {
    Constant,
    Duplicate,
    NoStandardLogic,
    TooLarge,
}

/// A script without its header, so that a record holds for any date.
#[derive(Serialize, Deserialize)]
pub struct Benchmark {
    pub logic: String,
    pub comments: Vec<String>,
    pub evidence: Evidence,
    pub problem: String,
}

/// The library takes files under 50 MB. This leaves room for the header.
const MAX_PROBLEM_BYTES: usize = 49_900_000;

/// The names of the solvers that said each thing.
#[derive(Default, Serialize, Deserialize)]
pub struct Evidence {
    unsat: Vec<String>,
    /// With a model that the exact evaluator accepts.
    sat: Vec<String>,
    false_model: Vec<String>,
}

impl Evidence {
    /// The status, and who confirmed it.
    pub fn status(&self) -> (Status, &[String]) {
        if !self.sat.is_empty() {
            (Status::Sat, &self.sat)
        } else if !self.unsat.is_empty() && self.false_model.is_empty() {
            (Status::Unsat, &self.unsat)
        } else {
            (Status::Unknown, &[])
        }
    }

    /// What was said, if some of it must be wrong.
    pub fn conflict(&self) -> Option<String> {
        let sides = [
            ("sat by", &self.sat),
            ("unsat by", &self.unsat),
            ("a false model by", &self.false_model),
        ];
        let taken = sides.iter().filter(|(_, solvers)| !solvers.is_empty());
        let said =
            Vec::from_iter(taken.map(|(what, solvers)| format!("{what} {}", solvers.join(", "))));
        (said.len() > 1 || !self.false_model.is_empty()).then(|| said.join(", but "))
    }
}

impl From<Error> for Mishap {
    fn from(error: Error) -> Self {
        Self {
            message: error.to_string(),
            exit_code: error.exit_code(),
        }
    }
}

impl From<Box<Fault>> for Mishap {
    fn from(fault: Box<Fault>) -> Self {
        let place = fault.location.map(|location| format!("{location}: "));
        Self {
            message: format!(
                "{}the program has a fault: {}",
                place.unwrap_or_default(),
                fault.kind
            ),
            exit_code: 4,
        }
    }
}

fn emit(instance: &Instance, batch: &Batch) -> Result<Outcome<Vec<Emitted>>> {
    let (family, budget) = (instance.family, batch.budget());
    let solvers = batch.portfolio.solvers()?.iter();
    let options = Options {
        solvers: solvers.map(|solver| solver.name().to_owned()).collect(),
        jobs: Some(batch.portfolio.cores()),
        unwind: family.unwind,
        encoding: instance.encoding.encoding,
        ..Options::default()
    };
    let sources = Sources {
        files: family.sources(),
        defines: instance.defines(),
        include_dirs: family.include_dirs(),
        compiler_flags: family.compiler_flags.clone(),
        ..Sources::default()
    };
    let entry = family.entry.clone().unwrap_or_else(|| "main".to_owned());
    let claims = family.claims();
    supervise(&budget.clone(), move || {
        let program = frontend::load(&sources, &entry, &budget)?;
        Session::new(program, options, budget)?.emit(&claims)
    })
}

/// The batch's time limit is for generating; each script then gets `status_time` of solving.
pub fn generate(instance: &Instance, batch: &Batch, status_time: Duration) -> Record {
    let mut products = Vec::new();
    for emitted in emit(instance, batch)?.answer? {
        let script = match admissible_logic(&emitted) {
            Err(omission) => Err(omission),
            Ok(logic) => Ok(Benchmark {
                logic: logic.to_owned(),
                evidence: gather_evidence(&emitted, batch, status_time)?,
                problem: emitted.script.problem().to_owned(),
                comments: emitted.comments,
            }),
        };
        let claim = emitted.claim;
        products.push(Product { claim, script });
    }
    Ok(products)
}

fn admissible_logic(emitted: &Emitted) -> Result<&'static str, Omission> {
    let script = &emitted.script;
    if emitted.constant.is_some() || script.variables().is_empty() {
        Err(Omission::Constant)
    } else if script.problem().len() > MAX_PROBLEM_BYTES {
        Err(Omission::TooLarge)
    } else {
        script
            .logic()
            .standard_name()
            .ok_or(Omission::NoStandardLogic)
    }
}

/// Hears every solver that answers in time, not only the first, so that dissent can show.
fn gather_evidence(emitted: &Emitted, batch: &Batch, time: Duration) -> Result<Evidence> {
    let mut evidence = Evidence::default();
    if time.is_zero() {
        return Ok(evidence);
    }
    let start = Instant::now();
    let mut race = batch.portfolio.race(&Budget::new(None, batch.memory));
    race.enter(0, &emitted.script)?;
    while let Progress::Answered { solver, answer, .. } =
        race.next(time.saturating_sub(start.elapsed()))?
    {
        let side = match answer {
            Answer::Unsat => &mut evidence.unsat,
            Answer::Sat(model) if emitted.is_confirmed_by(&model) => &mut evidence.sat,
            Answer::Sat(_) => &mut evidence.false_model,
        };
        side.push(solver);
        side.sort();
    }
    Ok(evidence)
}
