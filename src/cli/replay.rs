//! `replay`: run the harness natively on given inputs.

use clap::Args;
use num_bigint::BigInt;

use super::options::{Claims, FixedInputs, Harness, Limits, integers};
use crate::claim::parse_expression;
use crate::error::Result;
use crate::replay::{Request, replay};
use crate::report::{self, Report, native};
use crate::supervisor::supervise;

/// An alias, so that clap takes the whole list for one value.
type Draws = Vec<BigInt>;

/// Run the program natively on given inputs, for a second opinion
///
/// Every outcome of the draws is tried, which gives exact values. When they are too many they are
/// sampled, which gives confidence intervals. Inputs that are not given are 0.
#[derive(Args)]
#[command(after_help = "Examples:
  plinko-smt replay harness.c --input choice=1 --input door_switch=1
  plinko-smt replay sort.c --input keys=3,1,4,2 --expr 'E(comparisons)'
  plinko-smt replay table.c --input key=7 --draws 3,0")]
pub struct Replay {
    #[command(flatten)]
    fixed: FixedInputs,
    /// An expression to evaluate; repeat it for several
    #[arg(long = "expr", value_name = "TEXT", allow_hyphen_values = true)]
    expressions: Vec<String>,
    #[command(flatten)]
    claims: Claims,
    /// Make one run under sanitizers, in which the first draws return these values
    #[arg(long, value_name = "V[,V...]", value_parser = integers, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["expressions", "claims"])]
    draws: Option<Draws>,
    /// Sample when there are more outcomes than this
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    max_runs: u64,
    /// The size of a sample
    #[arg(long, value_name = "N", default_value_t = 20_000)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    samples: u64,
    /// The seed of a sample
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    harness: Harness,
    #[command(flatten)]
    limits: Limits,
}

impl Replay {
    pub fn run(self) -> Result<Report> {
        for expression in &self.expressions {
            parse_expression(expression)?;
        }
        let request = Request {
            sources: self.harness.sources(),
            entry: self.harness.entry.clone(),
            inputs: self.fixed.checked()?,
            draws: self.draws,
            expressions: self.expressions,
            claims: self.claims.checked()?,
            max_runs: self.max_runs,
            samples: self.samples,
            seed: self.seed,
        };
        let budget = self.limits.budget();
        let shared = budget.clone();
        let replayed = supervise(&budget, move || replay(&request, &shared))?;
        Ok(native::report(
            &replayed,
            &report::replay::Replay(self.harness.arguments()),
        ))
    }
}
