//! The answers, free of terms and ready to show.

use num_bigint::BigInt;

use crate::error::{Error, Location, Resource};
use crate::term::Rational;

/// A question's answer, or the fault that makes it moot, with what either rests on.
#[derive(Clone, Debug)]
pub struct Outcome<T> {
    pub answer: Result<T, Box<Fault>>,
    pub context: Context,
}

impl<T> Outcome<Option<T>> {
    pub(super) fn or_unbounded(self) -> Result<Outcome<T>, Error> {
        let reason = "the runs that were cut off leave the expression without bounds";
        let answer = self
            .answer
            .transpose()
            .ok_or_else(|| Error::Undecided(reason.to_owned()))?;
        Ok(Outcome {
            answer,
            context: self.context,
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Context {
    /// The claims that were asked about, as typed.
    pub claims: Vec<String>,
    /// The sources of randomness that were taken as ideal.
    pub idealised: Vec<String>,
    pub statistics: Statistics,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub instructions: u64,
    pub paths: usize,
    pub draws: usize,
    pub terms: usize,
    pub subproblems: usize,
    pub solver_queries: usize,
}

/// Values for the inputs, in order of first use.
pub type Inputs = Vec<InputValue>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputValue {
    pub name: String,
    /// Empty for a scalar.
    pub shape: Vec<usize>,
    /// In row-major order.
    pub elements: Vec<BigInt>,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: String,
    pub detail: String,
    pub location: Option<Location>,
    /// Each function with the place reached in it, innermost first.
    pub stack: Vec<(String, Option<Location>)>,
    pub inputs: Inputs,
    /// What each draw of the faulting run returned, in order.
    pub draws: Vec<BigInt>,
}

/// A number that is exact unless runs were left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    pub lower: Rational,
    pub upper: Rational,
}

impl Interval {
    pub fn exact(&self) -> Option<&Rational> {
        (self.lower == self.upper).then_some(&self.lower)
    }

    /// Whether the ends agree to fifteen decimal places, so that deepening further is idle.
    pub(super) fn is_narrow(&self) -> bool {
        &self.upper - &self.lower < Rational::new(1.into(), 10u64.pow(15).into())
    }
}

/// The runs that were not followed to their end. Their mass widens every interval.
#[derive(Clone, Debug, Default)]
pub struct Omissions {
    /// The loops and recursive calls that were cut off.
    pub cut_off: Vec<Option<Location>>,
    /// The bound at which they were.
    pub unwind: u32,
    /// The paths dropped by pruning or filtering, where they were told apart.
    pub dropped_paths: usize,
    /// Each class of `plinko_partition` that filtering met.
    pub classes: Vec<Class>,
    /// For no input is the omitted mass above this; `None` if finding out took too long.
    pub error_bound: Option<Rational>,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub id: i64,
    pub estimated_weight: Rational,
    pub dropped: bool,
}

#[derive(Clone, Debug)]
pub struct Decision {
    pub claim: String,
    pub verdict: Verdict,
    /// `None` when no solver was needed.
    pub solver: Option<String>,
    /// The second solver, under `cross_check`.
    pub confirmed_by: Option<String>,
    /// What settled it: an encoding's name, "simplification", "enumeration", "trial inputs", ...
    pub method: &'static str,
    pub seconds: f64,
    /// Present when the verdict rests on an interval.
    pub omissions: Option<Omissions>,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Proved,
    Refuted(Box<Witness>),
    Unknown(Doubt),
    Vacuous,
}

/// One input, and what a claim comes to there.
#[derive(Clone, Debug)]
pub struct Witness {
    pub inputs: Inputs,
    /// Each `P`, `E`, `Var` and bare name, as typed.
    pub values: Vec<(String, Interval)>,
    /// The left and the right side, as typed.
    pub sides: [(String, Interval); 2],
}

#[derive(Clone, Debug)]
pub enum Doubt {
    /// What ran out, and in which stage.
    Exhausted(Resource, &'static str),
    /// The claim neither holds nor fails across the interval at this input.
    Interval(Box<Witness>),
    /// The solvers gave up, or the question is beyond the tool; a sentence that says which.
    GaveUp(String),
}

#[derive(Clone, Debug)]
pub struct Evaluation {
    /// By expression as typed.
    pub values: Vec<(String, Interval)>,
    /// By name: each value that it takes, in order, with its probability.
    pub distributions: Vec<(String, Vec<(i64, Interval)>)>,
    pub omissions: Option<Omissions>,
}

#[derive(Clone, Debug)]
pub struct Bounds {
    pub min: Extreme,
    pub max: Extreme,
    pub omissions: Option<Omissions>,
}

#[derive(Clone, Debug)]
pub struct Extreme {
    /// The best value found, which `inputs` reach. With runs omitted, it is the input whose
    /// interval reaches furthest out.
    pub value: Interval,
    pub inputs: Inputs,
    /// Present when the search was cut short, so that a better value may exist.
    pub unfinished: Option<Unfinished>,
}

#[derive(Clone, Debug)]
pub struct Unfinished {
    pub why: Doubt,
    /// No input goes beyond this.
    pub limit: Option<Rational>,
}
