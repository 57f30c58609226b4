//! How to go about a question.

use crate::encode::Style;
use crate::sum::PaperOptimisations;
use crate::term::Rational;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The solvers to use; empty for all that are found.
    pub solvers: Vec<String>,
    pub jobs: Option<usize>,
    /// Where to cut off loops that have no bound; `None` to deepen until the question is settled.
    pub unwind: Option<u32>,
    pub encoding: Encoding,
    /// Whether a second solver must confirm each solver's proof.
    pub cross_check: bool,
    /// Drop the classes of `plinko_partition` whose estimated weight is below this.
    pub filter: Option<Rational>,
    /// Drop the paths whose estimated weight is below this.
    pub prune: Option<Rational>,
    pub sampling: Sampling,
}

/// How weights are estimated for `filter` and `prune`. No verdict rests on an estimate.
#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    pub seed: u64,
    /// How many admitted inputs to try.
    pub inputs: u32,
    /// How many runs to make on each.
    pub runs: u32,
}

impl Default for Sampling {
    fn default() -> Self {
        Self {
            seed: 0,
            inputs: 32,
            runs: 512,
        }
    }
}

/// How a claim is put to the solvers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Default)]
pub enum Encoding {
    /// Races every encoding that applies, and what can be done without a solver.
    #[default]
    Auto,
    /// One way to write the exact DAG, or the nearest that applies.
    Only(Style),
    /// One term for each path and each joint value of its draws.
    Paper(PaperOptimisations),
}

impl Encoding {
    /// The encodings by name, the paper's with its default optimisations.
    pub const NAMED: [(&str, Self); 6] = [
        ("auto", Self::Auto),
        ("real", Self::Only(Style::Real)),
        ("counting", Self::Only(Style::Counting)),
        ("unary", Self::Only(Style::Unary)),
        ("order", Self::Only(Style::Order)),
        ("paper", Self::Paper(PaperOptimisations::DEFAULT)),
    ];
}
