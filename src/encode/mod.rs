//! Turns a goal over inputs, with exact reals in it, into formulas that solvers are good at.
//!
//! Every formulation has a model if the goal has one, so `unsat` always carries over. A model
//! carries over only from a complete formulation, and is checked against the goal in any case.

mod counting;
mod deferred;
mod fractions;

mod identities;
mod linear;
mod magnitude;
mod order;
mod pairing;
mod products;
#[cfg(test)]
mod tests;
mod unary;

pub use deferred::defer_decisions;

pub use identities::settle_identities;
pub use linear::RealSum;
pub use magnitude::Magnitudes;
pub use order::ComparedInputs;
pub use pairing::pair_off;

use crate::budget::Budget;
use crate::error::Result;
use crate::term::{Op, Rational, Sort, Term, TermMap, Terms, Value};

/// A way to write comparisons of reals, from the most general to the most special.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// The exact DAG, in linear real arithmetic.
    Real,
    /// Denominators cleared, and sums as bit-vector adders.
    Counting,
    /// Denominators cleared, and sums as unary counters.
    Unary,
    /// `Unary`, or else `Real`, with inputs that are only compared as reals.
    Order,
}

impl Style {
    /// Likeliest to win first.
    pub const ALL: [Self; 4] = [Self::Unary, Self::Order, Self::Counting, Self::Real];

    pub fn name(self) -> &'static str {
        match self {
            Self::Real => "real",
            Self::Counting => "counting",
            Self::Unary => "unary",
            Self::Order => "order",
        }
    }

    /// The style to use where this one does not apply.
    fn fallback(self) -> Self {
        match self {
            Self::Order => Self::Unary,
            Self::Unary => Self::Counting,
            Self::Counting | Self::Real => Self::Real,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Formulation {
    pub name: &'static str,
    pub assertion: Term,
    /// Whether each of its models gives one of the goal.
    pub complete: bool,
    /// The inputs that stand as real variables, and those variables.
    ranked: Option<(ComparedInputs, Vec<Term>)>,
}

impl Formulation {
    pub fn exact(name: &'static str, assertion: Term) -> Self {
        Self {
            name,
            assertion,
            complete: true,
            ranked: None,
        }
    }

    pub fn relaxed(name: &'static str, assertion: Term) -> Self {
        Self {
            complete: false,
            ..Self::exact(name, assertion)
        }
    }

    /// The inputs that a model stands for.
    pub fn decode(&self, terms: &Terms, variables: &[Term], model: &[Value]) -> TermMap<Value> {
        let mut values: TermMap<Value> = variables
            .iter()
            .copied()
            .zip(model.iter().cloned())
            .collect();
        if let Some((compared, variables)) = &self.ranked {
            let of_inputs = variables.iter().map(|variable| {
                values
                    .get(variable)
                    .map(Value::real)
                    .cloned()
                    .unwrap_or_default()
            });
            let of_constants = compared
                .constants
                .iter()
                .map(|&constant| Rational::from_integer(constant.into()));
            let realised = compared
                .realise(&Vec::from_iter(of_inputs.chain(of_constants)))
                .unwrap_or_default();
            values.extend(
                compared
                    .inputs
                    .iter()
                    .zip(realised)
                    .map(|(&input, bits)| (input, Value::of(terms.sort(input), bits))),
            );
        }
        values
    }
}

/// The formulations of one goal.
pub struct Encoder<'a> {
    /// Free of division.
    goal: Term,
    budget: &'a Budget,
}

impl<'a> Encoder<'a> {
    pub fn new(terms: &mut Terms, goal: Term, budget: &'a Budget) -> Result<Self> {
        let goal = fractions::clear_divisions(terms, goal, budget)?;
        let goal = map_comparisons(terms, goal, |terms, op, sum| {
            products::take_root(terms, op, sum, budget).map(Some)
        })?
        .unwrap_or(goal);
        Ok(Self { goal, budget })
    }

    /// `None` if the style does not apply.
    pub fn formulate(&self, terms: &mut Terms, style: Style) -> Result<Option<Formulation>> {
        let (goal, budget) = (self.goal, self.budget);
        let assertion = match style {
            Style::Real => Some(products::linearise(terms, goal, budget)?),
            Style::Counting => {
                let mut counter = counting::Counter::default();
                map_comparisons(terms, goal, |terms, op, sum| {
                    counter.compare(terms, op, &sum, budget)
                })?
            }
            Style::Unary => map_comparisons(terms, goal, |terms, op, sum| {
                unary::compare(terms, op, &sum, budget)
            })?,
            Style::Order => {
                let Some(compared) = ComparedInputs::of(terms, goal) else {
                    return Ok(None);
                };
                let relaxed = Self {
                    goal: compared.goal,
                    budget,
                };
                let assertion = match relaxed.formulate(terms, Style::Unary)? {
                    Some(counters) => counters.assertion,
                    None => products::linearise(terms, compared.goal, budget)?,
                };
                return Ok(compared.over_reals(terms, assertion));
            }
        };
        Ok(assertion.map(|assertion| Formulation::exact(style.name(), assertion)))
    }

    /// A complete formulation, in `style` or the next more general one that applies.
    pub fn closest(&self, terms: &mut Terms, mut style: Style) -> Result<Formulation> {
        loop {
            match self.formulate(terms, style)? {
                Some(formulation) if formulation.complete => return Ok(formulation),
                _ => style = style.fallback(),
            }
        }
    }
}

/// The goal as it stands, with only what it takes for every solver to accept it.
pub fn plain(
    terms: &mut Terms,
    name: &'static str,
    goal: Term,
    budget: &Budget,
) -> Result<Formulation> {
    let goal = fractions::clear_divisions(terms, goal, budget)?;
    Ok(Formulation::exact(
        name,
        products::linearise(terms, goal, budget)?,
    ))
}

/// Replaces each comparison of reals, inner ones first. `encode` is given the operator and the
/// difference of the sides; if it gives `None`, so does this.
fn map_comparisons(
    terms: &mut Terms,
    goal: Term,
    mut encode: impl FnMut(&mut Terms, Op, RealSum) -> Result<Option<Term>>,
) -> Result<Option<Term>> {
    let mut done = TermMap::default();
    for term in terms.postorder(&[goal]) {
        let operands = terms.mapped_operands(term, &done);
        let result = match operands[..] {
            [a, b] if terms.sort(term) == Sort::Bool && terms.sort(a) == Sort::Real => {
                let Some(encoded) =
                    encode(terms, terms.op(term), RealSum::difference(terms, a, b))?
                else {
                    return Ok(None);
                };
                encoded
            }
            _ => terms.rebuild(term, &operands),
        };
        done.insert(term, result);
    }
    Ok(Some(done[&goal]))
}
