//! What the caller tells the executor, and what the executor asks back.

use indexmap::IndexMap;
use num_bigint::BigInt;

use crate::error::Result;
use crate::term::{Term, Terms};

/// Answers the questions that ranges and known facts leave open.
pub trait Oracle {
    /// Whether all of `conditions` can hold at once, for some inputs and draws; `true` when unsure.
    fn feasible(&mut self, terms: &mut Terms, conditions: &[Term]) -> Result<bool>;

    /// The values that `term` can take under `conditions`, or `None` if there are over `limit`.
    fn values(
        &mut self,
        terms: &mut Terms,
        conditions: &[Term],
        term: Term,
        limit: usize,
    ) -> Result<Option<Vec<u128>>>;

    /// Whether the runs under `guard` are light enough to drop. Asked only with [`Settings::prune`].
    fn negligible(
        &mut self,
        terms: &mut Terms,
        assumptions: &[Term],
        guard: &[Term],
    ) -> Result<bool>;
}

#[derive(Clone, Debug)]
pub struct Settings {
    /// Join states where control flow joins. Without it, each feasible path is a run of its own.
    pub merge: bool,
    pub unwind: Unwind,
    /// Ask the oracle at each fork whether a side is negligible.
    pub prune: bool,
    /// Inputs that are concrete, by the name that reports show, with arrays flat.
    pub fixed_inputs: IndexMap<String, Vec<BigInt>>,
    /// Runs that would fork into more paths than this are cut off.
    pub max_paths: Option<usize>,
}

/// How many rounds a loop or a recursion gets once some runs leave it while others stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unwind {
    /// The user's bound.
    Exactly(u32),
    /// A bound that the caller will raise. Rounds that bring a loop nearer its end are free.
    Deepening(u32),
}
