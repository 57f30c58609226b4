//! What goes to the native runtime in `runtime/replay/`, and what comes back.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};
use serde::Deserialize;

use super::{Method, Request};
use crate::error::{Error, Result};
use crate::term::Rational;

/// Numbers of 64 bits, and lists that start with their length. Values have 128 bits.
pub fn plan(request: &Request) -> Result<Vec<u8>> {
    const ENUMERATE: u64 = 0;
    const FOLLOW: u64 = 2;
    let method = if request.draws.is_some() {
        FOLLOW
    } else {
        ENUMERATE
    };
    let header = [method, request.max_runs, request.samples, request.seed];
    let mut plan = Vec::from_iter(header.into_iter().flat_map(u64::to_le_bytes));
    put_values(&mut plan, request.draws.as_deref().unwrap_or_default())?;
    put_length(&mut plan, request.inputs.len());
    for (name, values) in &request.inputs {
        put_length(&mut plan, name.len());
        plan.extend(name.as_bytes());
        put_values(&mut plan, values)?;
    }
    Ok(plan)
}

fn put_length(plan: &mut Vec<u8>, length: usize) {
    plan.extend((length as u64).to_le_bytes());
}

fn put_values(plan: &mut Vec<u8>, values: &[BigInt]) -> Result<()> {
    put_length(plan, values.len());
    for value in values {
        let bits = value.to_u128().or_else(|| Some(value.to_i128()? as u128));
        let bits = bits.ok_or_else(|| Error::input(format!("{value} does not fit in 128 bits")))?;
        plan.extend(bits.to_le_bytes());
    }
    Ok(())
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Record {
    /// The runs so far are void; those that follow are made this way.
    Method(Method),
    Run(Run),
    Claim(String),
    Input(String),
    Idealised(String),
    Fault(Crash),
    Error(String),
}

#[derive(Debug, Deserialize)]
pub struct Run {
    pub end: End,
    pub observed: bool,
    /// The probability of each choice, in an enumeration.
    odds: Vec<(u128, u128)>,
    /// 1 for those that happened.
    pub events: BTreeMap<String, i64>,
    pub values: BTreeMap<String, i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum End {
    Finished,
    /// By `klee_assume`.
    Dropped,
    /// By `plinko_assume`.
    Rejected,
}

#[derive(Debug, Deserialize)]
pub struct Crash {
    pub kind: String,
    pub detail: String,
    /// Return addresses, innermost first.
    pub frames: Vec<u64>,
    pub draws: Vec<i64>,
}

#[derive(Default)]
pub struct Transcript {
    pub method: Method,
    pub run_count: u64,
    /// Equal runs are joined. A weight is a probability in an enumeration, and otherwise a count.
    pub runs: Vec<(Run, Rational)>,
    pub claims: IndexSet<String>,
    pub inputs: IndexSet<String>,
    pub idealised: IndexSet<String>,
    pub crash: Option<Crash>,
}

impl Transcript {
    pub fn parse(output: &str) -> Result<Self> {
        let mut transcript = Self::default();
        let mut counted: IndexMap<&str, (Run, u64)> = IndexMap::new();
        for line in output.lines() {
            if let Some((_, count)) = counted.get_mut(line) {
                *count += 1;
                continue;
            }
            let garbled = |cause| Error::internal(format!("the native run is garbled: {cause}"));
            match serde_json::from_str(line).map_err(garbled)? {
                Record::Method(method) => {
                    transcript.method = method;
                    counted.clear();
                }
                Record::Run(run) => drop(counted.insert(line, (run, 1))),
                Record::Claim(text) => drop(transcript.claims.insert(text)),
                Record::Input(name) => drop(transcript.inputs.insert(name)),
                Record::Idealised(what) => drop(transcript.idealised.insert(what)),
                Record::Fault(crash) => transcript.crash = Some(crash),
                Record::Error(message) => return Err(Error::input(message)),
            }
        }
        transcript.run_count = counted.values().map(|(_, count)| count).sum();
        transcript.runs = counted.into_values().map(weigh).collect();
        Ok(transcript)
    }
}

fn weigh((run, count): (Run, u64)) -> (Run, Rational) {
    let (mut numerator, mut denominator) = (BigInt::from(count), BigInt::one());
    for &(weight, total) in &run.odds {
        numerator *= weight;
        denominator *= total;
    }
    (run, Rational::new(numerator, denominator))
}
