//! Loading a program, and deciding claims about it.

use std::time::Duration;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::budget::Budget;
use crate::engine::{self, Decision, Inputs, Options, Session};
use crate::error::{Error, Location, Result};
use crate::frontend::{self, Sources};
use crate::ir::Program;
use crate::report::caveats;

/// A compiled program that calls the functions of `plinko.h`.
pub struct Harness {
    program: Program,
    settings: Settings,
}

/// How to go about questions. Start from [`Settings::default`], and set what should differ.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The function where a run starts, if not `main`.
    pub entry: Option<String>,
    /// The solvers to race; empty for all that are found.
    pub solvers: Vec<String>,
    /// The time for each call.
    pub timeout: Option<Duration>,
    /// The memory of this process and its solvers together, in bytes.
    pub memory: Option<u64>,
    /// The round after which loops that have no bound are cut; `None` to deepen as needed.
    pub unwind: Option<u32>,
}

/// What became of a claim.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It holds for every admitted input.
    Proved,
    /// It fails for this input.
    Refuted(Counterexample),
    /// It is still open, for this reason.
    Unknown(String),
    /// No input is admitted.
    Vacuous,
    /// The program has a fault, so no claim about it has a meaning.
    Fault(Fault),
}

/// An input for which a claim fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each input by name, with arrays flat.
    pub inputs: Vec<(String, Vec<BigInt>)>,
    /// Each `P`, `E`, `Var` and name of the claim, with a range that holds its value. The ends
    /// differ only if loops were cut off.
    pub values: Vec<(String, std::ops::RangeInclusive<BigRational>)>,
}

/// A run that crashes or has undefined behaviour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// A short name, such as `out-of-bounds`.
    pub kind: String,
    /// The innermost line of the program's own code.
    pub location: Option<Location>,
    /// Each input by name, with arrays flat.
    pub inputs: Vec<(String, Vec<BigInt>)>,
    /// What each draw returned, in order.
    pub draws: Vec<BigInt>,
}

impl Harness {
    /// Compiles and links `sources`.
    ///
    /// # Errors
    /// If a file cannot be read, compiled or linked, or a limit is reached.
    pub fn load(sources: &Sources, settings: Settings) -> Result<Self> {
        let entry = settings.entry.as_deref().unwrap_or("main");
        let program = frontend::load(sources, entry, &settings.budget())?;
        Ok(Self { program, settings })
    }

    /// Decides `claims`, or the program's own if there are none, and pairs each with its verdict.
    ///
    /// # Errors
    /// If a claim is malformed, a run reaches something unsupported, a needed solver is missing,
    /// or a limit is reached before the claims are known.
    pub fn verify(&self, claims: &[&str]) -> Result<Vec<(String, Verdict)>> {
        let outcome = self.session()?.verify(&owned(claims))?;
        Ok(match outcome.answer {
            Ok(decisions) => decisions.into_iter().map(with_verdict).collect(),
            Err(fault) => {
                let engine::Fault {
                    kind,
                    location,
                    inputs,
                    draws,
                    ..
                } = *fault;
                let verdict = Verdict::Fault(Fault {
                    kind,
                    location,
                    inputs: flat(inputs),
                    draws,
                });
                outcome
                    .context
                    .claims
                    .into_iter()
                    .map(|claim| (claim, verdict.clone()))
                    .collect()
            }
        })
    }

    /// An SMT-LIB script for each of `claims`, or of the program's own if there are none. A script
    /// is `unsat` if its claim holds.
    ///
    /// # Errors
    /// As [`verify`](Self::verify), and also if the program has a fault.
    pub fn emit(&self, claims: &[&str]) -> Result<Vec<String>> {
        let emitted = self.session()?.emit(&owned(claims))?.answer;
        let emitted = emitted.map_err(|fault| {
            crate::Diagnostic::new(format!("the program has a fault: {}", fault.kind))
                .at(fault.location)
        })?;
        Ok(emitted
            .iter()
            .map(|emitted| emitted.script.standalone(&emitted.comments))
            .collect())
    }

    fn session(&self) -> Result<Session, Error> {
        Session::new(
            self.program.clone(),
            self.settings.options(),
            self.settings.budget(),
        )
    }
}

impl Settings {
    fn budget(&self) -> Budget {
        Budget::new(self.timeout, self.memory)
    }

    fn options(&self) -> Options {
        Options {
            solvers: self.solvers.clone(),
            unwind: self.unwind,
            ..Options::default()
        }
    }
}

fn owned(claims: &[&str]) -> Vec<String> {
    claims.iter().map(ToString::to_string).collect()
}

fn flat(inputs: Inputs) -> Vec<(String, Vec<BigInt>)> {
    inputs
        .into_iter()
        .map(|input| (input.name, input.elements))
        .collect()
}

fn with_verdict(decision: Decision) -> (String, Verdict) {
    let verdict = match decision.verdict {
        engine::Verdict::Proved => Verdict::Proved,
        engine::Verdict::Vacuous => Verdict::Vacuous,
        engine::Verdict::Unknown(doubt) => {
            Verdict::Unknown(caveats::reason(&doubt, decision.omissions.as_ref()))
        }
        engine::Verdict::Refuted(witness) => {
            let values = witness.values.into_iter();
            Verdict::Refuted(Counterexample {
                inputs: flat(witness.inputs),
                values: values
                    .map(|(name, value)| (name, value.lower..=value.upper))
                    .collect(),
            })
        }
    };
    (decision.claim, verdict)
}
