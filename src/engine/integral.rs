//! Expectations that a question needs, each standing behind a placeholder until it is summed.

use indexmap::IndexMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::normal::{integer_value, split_draws};
use crate::term::{Sort, Term, Terms};

/// The sum over some paths of the expectation of `value^power`, where the path's condition holds.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integral {
    /// Each condition, then its value: 64 signed bits.
    pub paths: Vec<[Term; 2]>,
    /// 0, 1 or 2.
    pub power: u8,
}

impl Integral {
    /// Each path's condition, and its weight as a real.
    pub fn weighted_paths(&self, terms: &mut Terms, budget: &Budget) -> Result<Vec<(Term, Term)>> {
        let weigh = |&[condition, value]: &[Term; 2]| {
            let weight = match self.power {
                0 => terms.real_one(),
                1 => integer_value(terms, value, budget)?,
                _ => {
                    let value = terms.signed_real(value);
                    terms.mul(value, value)
                }
            };
            Ok((condition, weight))
        };
        self.paths.iter().map(weigh).collect()
    }

    /// One term whose expectation this is; a truth value where that is possible.
    pub fn integrand(&self, terms: &mut Terms, budget: &Budget) -> Result<Term> {
        let whole = match (&self.paths[..], self.power) {
            (&[[event, _]], 0) => event,
            _ => {
                let zero = terms.real_zero();
                let paths = self.weighted_paths(terms, budget)?;
                let addends: Vec<_> = paths
                    .into_iter()
                    .map(|(condition, weight)| terms.ite(condition, weight, zero))
                    .chain([zero])
                    .collect();
                terms.sum(&addends)
            }
        };
        Ok(split_draws(terms, whole))
    }
}

/// Each integral with its placeholder, a real variable.
#[derive(Clone, Default)]
pub struct Integrals(pub IndexMap<Integral, Term>);

impl Integrals {
    /// The placeholder for an integral, or its value if that is plain.
    pub fn of(
        &mut self,
        terms: &mut Terms,
        mut integral: Integral,
        budget: &Budget,
    ) -> Result<Term> {
        integral
            .paths
            .retain(|&[condition, _]| condition != Term::FALSE);
        if integral
            .paths
            .iter()
            .flatten()
            .all(|&term| terms.is_constant(term))
        {
            let value = integral.integrand(terms, budget)?;
            return Ok(terms.as_real_number(value));
        }
        Ok(*self
            .0
            .entry(integral)
            .or_insert_with(|| terms.input("integral", Sort::Real)))
    }

    /// The probability that one of `events` happens, which exclude each other.
    pub fn chance(
        &mut self,
        terms: &mut Terms,
        events: Vec<Term>,
        budget: &Budget,
    ) -> Result<Term> {
        let one = terms.bits(64, 1);
        let paths = events.into_iter().map(|event| [event, one]).collect();
        self.of(terms, Integral { paths, power: 0 }, budget)
    }

    /// The terms of all integrals, in order.
    pub fn roots(&self) -> Vec<Term> {
        self.0
            .keys()
            .flat_map(|integral| integral.paths.iter().flatten().copied())
            .collect()
    }

    /// The integrals with other terms in the places of their [`Integrals::roots`].
    pub fn with_roots(&self, roots: &[Term]) -> Vec<Integral> {
        let mut pairs = roots.as_chunks().0.iter().copied();
        let replaced = |integral: &Integral| Integral {
            paths: pairs.by_ref().take(integral.paths.len()).collect(),
            power: integral.power,
        };
        self.0.keys().map(replaced).collect()
    }
}
