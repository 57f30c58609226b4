//! A real as a linear combination, through any depth of shared sums.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::term::{Op, Rational, Term, Terms};

/// A constant plus multiples of atoms, in order of id. A Boolean atom counts as 0 or 1.
#[derive(Clone, Debug, Default)]
pub struct RealSum {
    pub constant: Rational,
    pub addends: Vec<(Term, Rational)>,
}

impl RealSum {
    pub fn of(terms: &Terms, term: Term) -> Self {
        Self::combination(terms, BTreeMap::from([(term, Rational::one())]))
    }

    pub fn difference(terms: &Terms, a: Term, b: Term) -> Self {
        let mut weights = BTreeMap::from([(a, Rational::one())]);
        *weights.entry(b).or_default() -= Rational::one();
        Self::combination(terms, weights)
    }

    /// Hands each node's weight down to its operands, newest first, so that each is opened once.
    fn combination(terms: &Terms, mut weights: BTreeMap<Term, Rational>) -> Self {
        let mut sum = Self::default();
        while let Some((term, weight)) = weights.pop_last() {
            let mut pass = |to, weight| *weights.entry(to).or_default() += weight;
            if weight.is_zero() {
                continue;
            } else if let Some(value) = terms.as_real(term) {
                sum.constant += value * weight;
            } else if let Some((condition, then, otherwise)) = terms.as_real_choice(term) {
                sum.constant += otherwise * &weight;
                pass(condition, (then - otherwise) * weight);
            } else if let (Some(factor), rest) = terms.as_real_multiple(term) {
                pass(rest, factor * weight);
            } else if terms.op(term) == Op::Add {
                terms
                    .operands(term)
                    .iter()
                    .for_each(|&addend| pass(addend, weight.clone()));
            } else {
                sum.addends.push((term, weight));
            }
        }
        sum.addends.reverse();
        sum
    }

    /// The comparison `op` of this sum with 0.
    pub fn compare(&self, terms: &mut Terms, op: Op) -> Term {
        let mut addends = vec![terms.real_zero()];
        for (atom, coefficient) in &self.addends {
            let atom = terms.as_real_number(*atom);
            addends.push(terms.scale(coefficient.clone(), atom));
        }
        let (varying, bound) = (terms.sum(&addends), terms.real(-&self.constant));
        terms.binary(op, varying, bound)
    }
}

/// The greatest rational of which all `values` are whole multiples; 1 if all are 0.
pub fn common_unit<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    let (mut numerator, mut denominator) = (BigInt::zero(), BigInt::one());
    for value in values {
        (numerator, denominator) = (numerator.gcd(value.numer()), denominator.lcm(value.denom()));
    }
    Rational::new(numerator.max(BigInt::one()), denominator)
}
