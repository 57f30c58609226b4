//! `eval`: exact values for given inputs.

use clap::{ArgGroup, Args};

use super::options::FixedInputs;
use super::question::Question;
use crate::claim::parse_expression;
use crate::error::Result;
use crate::report::{Report, values};

/// Compute exact values for given inputs
#[derive(Args)]
#[command(group = ArgGroup::new("wanted").required(true).multiple(true))]
#[command(after_help = "Examples:
  plinko-smt eval harness.c --expr 'P(win)' --input choice=1 --input door_switch=1
  plinko-smt eval sort.c --distribution comparisons --input keys=3,1,4,2")]
pub struct Eval {
    /// An expression to evaluate; repeat it for several
    #[arg(
        long = "expr",
        value_name = "TEXT",
        group = "wanted",
        allow_hyphen_values = true
    )]
    expressions: Vec<String>,
    /// Show the probability of each value that NAME takes
    #[arg(long = "distribution", value_name = "NAME", group = "wanted")]
    distributions: Vec<String>,
    #[command(flatten)]
    fixed: FixedInputs,
    #[command(flatten)]
    question: Question,
}

impl Eval {
    pub fn run(self) -> Result<Report> {
        for expression in &self.expressions {
            parse_expression(expression)?;
        }
        let inputs = self.fixed.checked()?;
        self.question.answer(
            move |session| session.evaluate(&self.expressions, &self.distributions, &inputs),
            |evaluation, _| Ok(values::evaluation(&evaluation)),
        )
    }
}
