//! `bounds`: the best and the worst case of an expression.

use clap::Args;

use super::question::Question;
use crate::claim::parse_expression;
use crate::error::Result;
use crate::report::{Report, values};

/// Find the exact minimum and maximum of an expression over all inputs
#[derive(Args)]
#[command(after_help = "Examples:
  plinko-smt bounds bloom.c --expr 'P(false_positive)'
  plinko-smt bounds survey.c --expr 'P(yes_on_a) / P(yes_on_b)'")]
pub struct Bounds {
    /// The expression to bound
    #[arg(long = "expr", value_name = "TEXT", allow_hyphen_values = true)]
    expression: String,
    #[command(flatten)]
    question: Question,
}

impl Bounds {
    pub fn run(self) -> Result<Report> {
        let expression = parse_expression(&self.expression)?;
        self.question.answer(
            move |session| session.bounds(&expression.text),
            move |bounds, _| Ok(values::bounds(&self.expression, &bounds)),
        )
    }
}
