//! A second opinion: the harness runs natively on given inputs, once for each outcome of its draws.
//!
//! Nothing here goes through the executor, the terms or a solver. When the outcomes are too many they
//! are sampled, and then every number has error bars and no claim is more than likely.

mod estimate;
mod measure;
mod protocol;
mod stack;

use std::path::Path;
use std::process::Command;

use indexmap::IndexMap;
use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

use crate::budget::Budget;
use crate::claim::{self, parse_claim, parse_expression};
use crate::engine::{Fault, InputValue};
use crate::error::{Diagnostic, Error, Result};
use crate::frontend::{Executable, Sanitizer, Sources, build_native};
use crate::{files, process};
use measure::Measure;
use protocol::{Crash, End, Transcript};

pub use estimate::{CONFIDENCE, Estimate};

pub struct Request {
    pub sources: Sources,
    pub entry: String,
    pub inputs: Vec<(String, Vec<BigInt>)>,
    /// Makes one run, whose first draws return these, under each sanitizer.
    pub draws: Option<Vec<BigInt>>,
    pub expressions: Vec<String>,
    /// With neither these nor expressions, the harness's own claims are checked.
    pub claims: Vec<String>,
    /// Past this many runs, enumeration gives way to sampling.
    pub max_runs: u64,
    pub samples: u64,
    pub seed: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    #[default]
    Enumerated,
    Sampled,
    /// One run, with given draws.
    Followed,
}

pub struct Replayed {
    pub answer: Result<Findings, Box<Fault>>,
    /// The inputs that were not given, and so were taken as 0.
    pub defaulted: Vec<String>,
    pub idealised: Vec<String>,
    /// What a followed run and its sanitizer printed.
    pub output: String,
    /// False if the run was to be sanitized and could not be.
    pub as_requested: bool,
}

pub struct Findings {
    pub method: Method,
    pub runs: u64,
    /// By expression.
    pub values: IndexMap<String, Estimate>,
    /// Whether each holds for these inputs; `None` where a sample leaves it open.
    pub claims: Vec<(String, Option<bool>)>,
}

pub fn replay(request: &Request, budget: &Budget) -> Result<Replayed> {
    let folder = tempfile::tempdir()
        .map_err(|cause| Error::input(format!("cannot make a temporary folder: {cause}")))?;
    let attempt = |sanitizer| replay_with(sanitizer, request, folder.path(), budget);
    let sanitizers = match request.draws {
        Some(_) => Sanitizer::for_sources(&request.sources),
        None => &[],
    };
    let mut last = None;
    for &sanitizer in sanitizers {
        match attempt(Some(sanitizer))? {
            Some(replayed) if replayed.answer.is_err() => return Ok(replayed),
            replayed => last = replayed.or(last),
        }
    }
    match last {
        Some(replayed) => Ok(replayed),
        None => attempt(None)?.ok_or_else(|| Error::internal("the native program did not start")),
    }
}

/// `None` if the sanitizer is not installed, or does not work on this kernel.
fn replay_with(
    sanitizer: Option<Sanitizer>,
    request: &Request,
    folder: &Path,
    budget: &Budget,
) -> Result<Option<Replayed>> {
    let plan = folder.join("plan");
    files::write_whole(&plan, &protocol::plan(request)?)?;
    let Some(executable) =
        build_native(&request.sources, &request.entry, sanitizer, folder, budget)?
    else {
        return Ok(None);
    };
    budget.enter("running natively");
    let mut command = Command::new(&executable.path);
    command.env("PLINKO_PLAN", plan);
    let output = process::output(command, budget)?;
    if !output.status.success() {
        return Ok(None);
    }
    let mut transcript = Transcript::parse(&String::from_utf8_lossy(&output.stdout))?;
    let is_given = |name: &&String| request.inputs.iter().any(|(given, _)| given == *name);
    let defaulted = Vec::from_iter(
        transcript
            .inputs
            .iter()
            .filter(|name| !is_given(name))
            .cloned(),
    );
    let answer = match transcript.crash.take() {
        Some(crash) => Err(Box::new(fault(crash, request, &executable, budget))),
        None => {
            check_inputs(request, &transcript, &defaulted, &executable)?;
            Ok(findings(request, &transcript, &executable)?)
        }
    };
    Ok(Some(Replayed {
        answer,
        defaulted,
        idealised: transcript.idealised.into_iter().collect(),
        output: without_shadow_map(&String::from_utf8_lossy(&output.stderr)).to_owned(),
        as_requested: request.draws.is_none() || sanitizer.is_some(),
    }))
}

/// AddressSanitizer ends its report with a dump that only its own authors read.
fn without_shadow_map(output: &str) -> &str {
    output
        .split_once("Shadow bytes around")
        .map_or(output, |(report, _)| report)
}

fn fault(crash: Crash, request: &Request, executable: &Executable, budget: &Budget) -> Fault {
    let stack = stack::symbolise(&executable.path, &crash.frames, budget);
    let inputs = request.inputs.iter().map(|(name, elements)| InputValue {
        name: name.clone(),
        shape: Vec::from_iter(Some(elements.len()).filter(|&length| length != 1)),
        elements: elements.clone(),
    });
    Fault {
        kind: crash.kind,
        detail: crash.detail,
        location: stack.first().and_then(|(_, location)| location.clone()),
        stack,
        inputs: inputs.collect(),
        draws: crash.draws.into_iter().map(BigInt::from).collect(),
    }
}

fn check_inputs(
    request: &Request,
    transcript: &Transcript,
    defaulted: &[String],
    executable: &Executable,
) -> Result<()> {
    for (name, _) in &request.inputs {
        // An input that these runs do not reach is no mistake.
        let stem = name.split('#').next().unwrap_or(name);
        if !transcript.inputs.contains(name) && !executable.strings.iter().any(|it| it == stem) {
            let known = Vec::from_iter(transcript.inputs.iter().map(String::as_str));
            let help = match claim::nearest(name, &known) {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => "it has none".to_owned(),
            };
            let problem = Diagnostic::new(format!("the program has no input named `{name}`"));
            return Err(problem.help(help).into());
        }
    }
    let ends = || transcript.runs.iter().map(|(run, _)| run.end);
    let problem = if ends().all(|end| end != End::Finished) {
        let problem = Diagnostic::new("the program's assumptions rule out these inputs");
        match defaulted {
            [] => problem,
            _ => problem.help(format!(
                "give values with --input for {}",
                defaulted.join(", ")
            )),
        }
    } else if ends().any(|end| end == End::Rejected) {
        Diagnostic::new("a plinko_assume holds on some draws and fails on others")
            .help("to condition on draws, use plinko_observe")
    } else {
        return Ok(());
    };
    Err(problem.into())
}

fn findings(
    request: &Request,
    transcript: &Transcript,
    executable: &Executable,
) -> Result<Findings> {
    let mut measure = Measure::new(transcript, &executable.strings);
    let mut findings = Findings {
        method: transcript.method,
        runs: transcript.run_count,
        values: IndexMap::new(),
        claims: Vec::new(),
    };
    // One run says nothing about probabilities.
    if transcript.method == Method::Followed {
        return Ok(findings);
    }
    let (mut expressions, mut claims) = (request.expressions.clone(), request.claims.clone());
    if expressions.is_empty() && claims.is_empty() {
        claims.extend(transcript.claims.iter().cloned());
        let events = measure.events.iter().map(|name| format!("P({name})"));
        let all = events.chain(measure.values.iter().map(|name| format!("E({name})")));
        expressions.extend(all.filter(|text| claims.is_empty() && parse_expression(text).is_ok()));
    }
    for text in claims {
        let claim = parse_claim(&text)?;
        let left = measure.evaluate(&claim.left, &claim.text)?;
        let right = measure.evaluate(&claim.right, &claim.text)?;
        findings
            .claims
            .push((text, left.satisfies(claim.relation, &right)));
    }
    findings.values = std::mem::take(&mut measure.quantities);
    for text in expressions {
        let expression = parse_expression(&text)?;
        let value = measure.evaluate(&expression.expr, &expression.text)?;
        findings.values.insert(text, value);
    }
    Ok(findings)
}
