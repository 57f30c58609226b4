//! `verify`: decides claims.

use clap::Args;

use super::options::Claims;
use super::question::Question;
use crate::error::Result;
use crate::report::{Report, verdict};

/// Prove or refute claims, for all inputs
#[derive(Args)]
#[command(after_help = "Examples:
  plinko-smt verify harness.c
  plinko-smt verify harness.c shuffle.c -DN=8 --claim 'P(first) == 1/8'
  plinko-smt verify harness.cpp --claim 'E(probes) <= 2' --timeout 30 --json")]
pub struct Verify {
    #[command(flatten)]
    claims: Claims,
    #[command(flatten)]
    question: Question,
}

impl Verify {
    pub fn run(self) -> Result<Report> {
        let (claims, replay) = (self.claims.checked()?, self.question.replay());
        self.question.answer_or(
            move |session| session.verify(&claims),
            move |decisions, budget| Ok(verdict::report(&decisions, &replay, budget)),
            |doubt| verdict::unreached(doubt, &self.claims.claims),
        )
    }
}
