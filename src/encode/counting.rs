//! Comparisons of reals as comparisons of unsigned bit-vectors, each just wide enough never to wrap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_traits::{One, Signed, ToPrimitive, Zero};

use super::RealSum;
use super::linear::common_unit;
use crate::budget::Budget;
use crate::error::Result;
use crate::goals::Goals;
use crate::term::{Op, Rational, Sort, Term, Terms, bits_needed};

/// `offset + unit * count`, where `count` is unsigned and `unit` is positive.
#[derive(Clone)]
struct Scaled {
    offset: Rational,
    unit: Rational,
    count: Term,
}

/// Multiples of unsigned counts.
type Multiples = Vec<(Term, Rational)>;

/// Holds `None` for a term that needs more than 128 bits.
#[derive(Default)]
pub struct Counter(Goals<Term, Option<Scaled>>);

impl Counter {
    /// The comparison `op` of `sum` with 0.
    pub fn compare(
        &mut self,
        terms: &mut Terms,
        op: Op,
        sum: &RealSum,
        budget: &Budget,
    ) -> Result<Option<Term>> {
        let mut parts = Vec::new();
        for &(atom, _) in &sum.addends {
            parts.extend(
                self.0
                    .solve(atom, budget, |goals, term| scaled(terms, goals, term))?,
            );
        }
        Ok((parts.len() == sum.addends.len())
            .then(|| compare(terms, op, sum, &parts))
            .flatten())
    }
}

fn compare(terms: &mut Terms, op: Op, sum: &RealSum, parts: &[Scaled]) -> Option<Term> {
    let (constant, multiples) = in_counts(sum, parts);
    let unit = common_unit(multiples.iter().map(|(_, coefficient)| coefficient));
    let bound = -constant / &unit;
    if op == Op::Eq && !bound.is_integer() {
        return Some(Term::FALSE);
    }
    let one = terms.bits(1, 1);
    let all = multiples
        .into_iter()
        .map(|(count, coefficient)| (count, coefficient / &unit))
        .chain([(one, -bound.ceil())]);
    let (left, right): (Multiples, Multiples) =
        all.partition(|(_, coefficient)| coefficient.is_positive());
    let (left, right) = (total(terms, &left)?, total(terms, &right)?);
    let width = terms.width(left).max(terms.width(right));
    let operands = [left, right].map(|side| fit(terms, side, width));
    Some(terms.verbatim(
        if op == Op::Eq { Op::Eq } else { Op::Ult },
        Sort::Bool,
        &operands,
    ))
}

fn scaled(
    terms: &mut Terms,
    goals: &mut Goals<Term, Option<Scaled>>,
    term: Term,
) -> Option<Option<Scaled>> {
    let whole = |count| {
        Some(Scaled {
            offset: Rational::zero(),
            unit: Rational::one(),
            count,
        })
    };
    let mut need = |parts: &[Term]| -> Option<Option<Vec<Scaled>>> {
        Some(goals.need_all(parts.iter().copied())?.into_iter().collect())
    };
    let sum = RealSum::of(terms, term);
    let atoms: Vec<_> = sum.addends.iter().map(|&(atom, _)| atom).collect();
    Some(match (terms.op(term), terms.operands(term)) {
        _ if terms.sort(term) == Sort::Bool => whole(terms.bool_to_bits(term, 1)),
        _ if atoms != [term] => need(&atoms)?.and_then(|parts| {
            let (constant, multiples) = in_counts(&sum, &parts);
            gather(terms, constant, multiples)
        }),
        (Op::ToReal, &[bits]) => whole(terms.resize(bits, bits_needed(greatest(terms, bits)))),
        (Op::Ite, &[condition, then, otherwise]) => {
            need(&[then, otherwise])?.and_then(|sides| choice(terms, condition, &sides))
        }
        (Op::Mul, factors) => need(factors)?.and_then(|factors| {
            factors[1..]
                .iter()
                .try_fold(factors[0].clone(), |a, b| product(terms, &a, b))
        }),
        _ => None,
    })
}

/// `sum` over the counts of its atoms.
fn in_counts(sum: &RealSum, parts: &[Scaled]) -> (Rational, Multiples) {
    let mut constant = sum.constant.clone();
    let mut multiples = Vec::new();
    for ((_, coefficient), part) in sum.addends.iter().zip(parts) {
        constant += coefficient * &part.offset;
        multiples.push((part.count, coefficient * &part.unit));
    }
    (constant, multiples)
}

fn gather(terms: &mut Terms, mut offset: Rational, mut multiples: Multiples) -> Option<Scaled> {
    multiples.retain(|&(count, _)| terms.as_bits(count) != Some(0));
    let unit = common_unit(multiples.iter().map(|(_, coefficient)| coefficient));
    for (count, coefficient) in &mut multiples {
        if coefficient.is_negative() {
            let most = greatest(terms, *count);
            offset += &*coefficient * Rational::from_integer(most.into());
            let most = terms.constant_like(*count, most);
            *count = terms.sub(most, *count);
        }
        *coefficient /= &unit;
    }
    Some(Scaled {
        offset,
        unit,
        count: total(terms, &multiples)?,
    })
}

fn choice(terms: &mut Terms, condition: Term, sides: &[Scaled]) -> Option<Scaled> {
    let offset = sides.iter().map(|side| &side.offset).min()?.clone();
    let one = terms.bits(1, 1);
    let as_multiples = |side: &Scaled| {
        let unit = if terms.as_bits(side.count) == Some(0) {
            Rational::zero()
        } else {
            side.unit.clone()
        };
        [(side.count, unit), (one, &side.offset - &offset)]
    };
    let sides = [as_multiples(&sides[0]), as_multiples(&sides[1])];
    let unit = common_unit(sides.iter().flatten().map(|(_, coefficient)| coefficient));
    let [then, otherwise] = sides.map(|side| {
        total(
            terms,
            &side.map(|(count, coefficient)| (count, coefficient / &unit)),
        )
    });
    let width = terms.width(then?).max(terms.width(otherwise?));
    let [then, otherwise] = [then?, otherwise?].map(|side| fit(terms, side, width));
    Some(Scaled {
        offset,
        unit,
        count: terms.verbatim(Op::Ite, Sort::Bits(width), &[condition, then, otherwise]),
    })
}

fn product(terms: &mut Terms, a: &Scaled, b: &Scaled) -> Option<Scaled> {
    let both = exact(terms, Op::Mul, a.count, b.count)?;
    let multiples = vec![
        (both, &a.unit * &b.unit),
        (a.count, &a.unit * &b.offset),
        (b.count, &a.offset * &b.unit),
    ];
    gather(terms, &a.offset * &b.offset, multiples)
}

/// Adds up counts times the magnitudes of their whole coefficients, the smallest first.
fn total(terms: &mut Terms, multiples: &[(Term, Rational)]) -> Option<Term> {
    let mut addends = BinaryHeap::new();
    for (count, coefficient) in multiples
        .iter()
        .filter(|(_, coefficient)| !coefficient.is_zero())
    {
        let factor = coefficient.numer().magnitude().to_u128()?;
        let constant = terms.bits(bits_needed(factor), factor);
        let addend = if factor == 1 {
            *count
        } else {
            exact(terms, Op::Mul, constant, *count)?
        };
        addends.push(Reverse((greatest(terms, addend), addend)));
    }
    loop {
        let Some(Reverse((_, a))) = addends.pop() else {
            return Some(terms.bits(1, 0));
        };
        let Some(Reverse((_, b))) = addends.pop() else {
            return Some(a);
        };
        let sum = exact(terms, Op::Add, a, b)?;
        addends.push(Reverse((greatest(terms, sum), sum)));
    }
}

/// Adds or multiplies without wrapping. The constructors would flatten the result to one width.
fn exact(terms: &mut Terms, op: Op, a: Term, b: Term) -> Option<Term> {
    let (x, y) = (greatest(terms, a), greatest(terms, b));
    let most = if op == Op::Add {
        x.checked_add(y)?
    } else {
        x.checked_mul(y)?
    };
    let width = bits_needed(most.max(x).max(y));
    let mut operands = [a, b].map(|operand| fit(terms, operand, width));
    operands.sort_by_key(|&operand| !terms.is_constant(operand));
    Some(terms.verbatim(op, Sort::Bits(width), &operands))
}

/// The same unsigned value at a width that holds it.
fn fit(terms: &mut Terms, count: Term, width: u32) -> Term {
    match width.cmp(&terms.width(count)) {
        std::cmp::Ordering::Less => {
            terms.verbatim(Op::Extract { low: 0 }, Sort::Bits(width), &[count])
        }
        std::cmp::Ordering::Equal => count,
        std::cmp::Ordering::Greater => terms.verbatim(Op::ZeroExtend, Sort::Bits(width), &[count]),
    }
}

fn greatest(terms: &Terms, count: Term) -> u128 {
    terms.range(count).unsigned().1
}
