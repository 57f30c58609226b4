//! Removes products of reals: a power by taking its root, anything else by distributing.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::{Magnitudes, RealSum};
use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Op, Rational, Sort, Term, TermMap, Terms};

/// The comparison `op` of `sum` with 0. Where that compares a power with a constant, as repeated
/// rounds do, it compares the base instead.
pub fn take_root(terms: &mut Terms, op: Op, sum: RealSum, budget: &Budget) -> Result<Term> {
    let [(power, coefficient)] = &sum.addends[..] else {
        return Ok(sum.compare(terms, op));
    };
    let factors = terms.operands(*power);
    let is_power =
        terms.op(*power) == Op::Mul && factors.iter().all(|&factor| factor == factors[0]);
    let bound = -&sum.constant / coefficient;
    let magnitude = match is_power && !bound.is_negative() {
        true => Magnitudes::default().of(terms, factors[0], budget)?,
        false => None,
    };
    let Some(magnitude) = magnitude else {
        return Ok(sum.compare(terms, op));
    };
    let (mut base, exponent) = (factors[0], factors.len() as u32);
    if exponent % 2 == 0 && magnitude.least.is_negative() {
        let (zero, negated) = (terms.real_zero(), terms.neg(base));
        let is_negative = terms.less(base, zero);
        base = terms.ite(is_negative, negated, base);
    }
    // The base lies on a grid, so the last point of the grid at or below the root can stand for it.
    let in_units = &bound / magnitude.unit.pow(exponent as i32);
    let root: BigInt = in_units.to_integer().nth_root(exponent);
    let is_exact = (in_units - Rational::from_integer(root.pow(exponent))).is_zero();
    let root = terms.real(magnitude.unit * root);
    let above = terms.less(root, base);
    Ok(match op {
        Op::Eq if is_exact => terms.eq(base, root),
        Op::Eq => Term::FALSE,
        _ if coefficient.is_negative() => above,
        _ if is_exact => terms.less(base, root),
        _ => terms.not(above),
    })
}

/// An equivalent of `goal`, which has no division, in linear arithmetic. Every real is made of
/// constants, choices and bits, and a product distributes over all of those.
pub fn linearise(terms: &mut Terms, goal: Term, budget: &Budget) -> Result<Term> {
    let (mut done, mut products) = (TermMap::default(), Goals::default());
    for term in terms.postorder(&[goal]) {
        let operands = terms.mapped_operands(term, &done);
        let mut result = operands.first().copied().unwrap_or(term);
        if (terms.op(term), terms.sort(term)) == (Op::Mul, Sort::Real) {
            for &factor in &operands[1..] {
                // The newer term is likelier to be the larger, and only the other is taken apart.
                let pair = (result.max(factor), result.min(factor));
                result =
                    products.solve(pair, budget, |goals, pair| distribute(terms, goals, pair))?;
            }
        } else {
            result = terms.rebuild(term, &operands);
        }
        done.insert(term, result);
    }
    Ok(done[&goal])
}

fn distribute(
    terms: &mut Terms,
    goals: &mut Goals<(Term, Term), Term>,
    (whole, opened): (Term, Term),
) -> Option<Term> {
    let mut times = |parts: &[Term]| goals.need_all(parts.iter().map(|&part| (whole, part)));
    Some(match (terms.op(opened), terms.operands(opened)) {
        _ if terms.is_constant(whole) => terms.mul(whole, opened),
        (Op::Add, addends) => {
            let addends = times(addends)?;
            terms.sum(&addends)
        }
        (Op::Mul, &[constant, rest]) => terms.mul(constant, times(&[rest])?[0]),
        (Op::Ite, &[condition, then, otherwise]) => {
            let sides = times(&[then, otherwise])?;
            terms.ite(condition, sides[0], sides[1])
        }
        (Op::ToReal, &[bits]) => {
            let (zero, width) = (terms.real_zero(), terms.width(bits));
            let addend = |position| {
                let bit = terms.extract(bits, position, 1);
                let (is_set, worth) = (terms.bits_to_bool(bit), terms.integer(1u128 << position));
                let value = terms.mul(worth, whole);
                terms.ite(is_set, value, zero)
            };
            let addends: Vec<_> = (0..width).map(addend).collect();
            terms.sum(&addends)
        }
        _ => terms.mul(whole, opened),
    })
}
