//! What a program does, as terms over its inputs and draws.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use crate::error::{Diagnostic, Location};
use crate::term::Term;

/// Everything that is known once the last state has ended.
///
/// All of it but [`stops`](Self::stops) describes only runs that meet no stop and no failed
/// assumption: for other runs the terms have arbitrary values.
#[derive(Clone, Debug, Default)]
pub struct Execution {
    pub inputs: Vec<Input>,
    /// In program order along any path.
    pub draws: Vec<DrawSite>,
    pub assumptions: Vec<Assumption>,
    /// In program order along any path: a run ends at the first whose condition holds.
    pub stops: Vec<Stop>,
    /// Where each `Undefined` term came from.
    pub undefined: IndexMap<Term, Arc<Origin>>,
    /// The guards exclude one another. With merging, at most one run is `Finished`.
    pub runs: Vec<Run>,
    pub claims: Vec<(String, Option<Location>)>,
    /// The sources of randomness that were replaced by ideal draws.
    pub idealised: IndexSet<String>,
    /// Also those in calls that no run reaches.
    pub event_names: IndexSet<String>,
    pub value_names: IndexSet<String>,
    pub instructions: u64,
}

#[derive(Clone, Debug)]
pub struct Input {
    /// `name` the first time, then `name#2` and so on.
    pub name: String,
    /// Empty for a scalar.
    pub shape: Vec<usize>,
    pub signed: bool,
    /// Bool or Bits, row by row; constants if the input was fixed.
    pub elements: Vec<Term>,
}

/// One call that draws. Calls that exclude one another may share a variable.
#[derive(Clone, Debug)]
pub struct DrawSite {
    pub guard: Term,
    /// What the call returned: Bool, or 64 signed bits.
    pub value: Term,
    pub location: Option<Location>,
}

#[derive(Clone, Debug)]
pub struct Assumption {
    /// The guard of the call implies its condition.
    pub holds: Term,
    /// Made by `klee_assume`, so it may depend on draws.
    pub drops_runs: bool,
    pub location: Option<Location>,
}

/// A place where runs end without a result. It may be unreachable.
#[derive(Clone, Debug)]
pub struct Stop {
    pub condition: Term,
    /// How many of the assumptions were made before it.
    pub assumptions_before: usize,
    /// And how many of the draws.
    pub draws_before: usize,
    pub origin: Origin,
}

/// What went wrong, and where.
#[derive(Clone, Debug)]
pub struct Origin {
    pub cause: Cause,
    /// The innermost line of the user's own code.
    pub location: Option<Location>,
    /// Innermost first.
    pub stack: Vec<Frame>,
}

#[derive(Clone, Debug)]
pub enum Cause {
    /// The program's mistake. `kind` is a short name such as `out-of-bounds`.
    Fault { kind: String, detail: String },
    /// Something that cannot be modelled.
    Unsupported(Diagnostic),
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub function: String,
    pub location: Option<Location>,
}

/// The runs that satisfy one guard.
#[derive(Clone, Debug)]
pub struct Run {
    /// A conjunction, outermost first.
    pub guard: Vec<Branch>,
    pub end: End,
    /// Bool. An event that is missing did not happen.
    pub events: IndexMap<String, Term>,
    /// 64 signed bits. A value that is missing is 0.
    pub values: IndexMap<String, Term>,
    pub observed: Term,
    /// 64 bits.
    pub partition: Term,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub condition: Term,
    pub location: Option<Location>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum End {
    Finished,
    /// Still in the loop or recursion at `location` when its bound was reached.
    CutOff {
        location: Option<Location>,
    },
    Pruned,
}
