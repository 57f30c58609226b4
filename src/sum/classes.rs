//! Sorts the values of a draw into the classes that a problem can tell apart.
//!
//! The problem sees the draw only through its exposed functions. An interval of values is one class
//! when ranges show all of these to be constant on it; where they repeat, one period stands for
//! the rest; otherwise the interval is halved.

use indexmap::IndexMap;
use num_bigint::BigUint;
use num_integer::Integer;
use rustc_hash::FxBuildHasher;

use super::expansion::Case;
use super::shape::Shape;
use crate::budget::Budget;
use crate::error::{Error, Resource, Result};
use crate::term::{Op, Range, Term, Terms, mask};

/// Up to this many values are simply listed.
const MAX_LISTED: u128 = 8;
const MAX_CLASSES: usize = 1 << 20;
const MAX_INTERVALS: u32 = 1 << 26;

/// How a function of the draw varies over an interval.
#[derive(Clone, Copy, PartialEq)]
enum Trend {
    /// A constant has period 1.
    Periodic(u128),
    /// `a * draw + b` among the integers, modulo 2^width, within a range that is not all values.
    Affine,
    Other,
}

type Behaviour = (Range, Trend);

pub fn value_classes(
    terms: &Terms,
    shape: &Shape,
    place: usize,
    greatest: u128,
    budget: &Budget,
    work: &mut u64,
) -> Result<Vec<Case>> {
    if greatest < MAX_LISTED {
        return Ok((0..=greatest)
            .map(|value| (vec![value], 1u8.into()))
            .collect());
    }
    let mut functions = Functions::new(terms, shape, place);
    let mut classes: IndexMap<Vec<u128>, Case, FxBuildHasher> = IndexMap::default();
    // Each interval, and how many like it there are.
    let mut pending = vec![(0, greatest, 1u128)];
    for _ in 0..MAX_INTERVALS {
        let Some((first, last, copies)) = pending.pop() else {
            return Ok(classes.into_values().collect());
        };
        budget.check()?;
        *work += functions.steps.len() as u64 / 4 + 1;
        match functions.period_between(first, last) {
            Some(1) if classes.len() == MAX_CLASSES => break,
            Some(1) => {
                let class = classes
                    .entry(functions.exposed_values())
                    .or_insert((vec![first], BigUint::ZERO));
                class.1 += (BigUint::from(last - first) + 1u8) * copies;
            }
            Some(period) if period <= last - first => {
                let (periods, rest) = (last - first).div_rem(&period);
                pending.extend([
                    (first, first + rest, copies),
                    (first, first + period - 1, copies * periods),
                ]);
            }
            _ => {
                let middle = first.midpoint(last);
                pending.extend([(middle + 1, last, copies), (first, middle, copies)]);
            }
        }
    }
    Err(Error::Exhausted(Resource::Cases))
}

/// The functions of one draw as a straight-line program over behaviours. The draw comes first.
struct Functions<'a> {
    terms: &'a Terms,
    steps: Vec<(Term, Vec<usize>)>,
    exposed: Vec<usize>,
    /// One for each step, then one for each use of a constant.
    behaviours: Vec<Behaviour>,
}

impl<'a> Functions<'a> {
    fn new(terms: &'a Terms, shape: &Shape, draw: usize) -> Self {
        let places = shape.functions_of(draw);
        let constant = |term| (terms.range(term), Trend::Periodic(1));
        let mut behaviours: Vec<_> = places
            .iter()
            .map(|&place| constant(shape.nodes[place].term))
            .collect();
        let mut slot = |&operand: &Term| {
            shape
                .place(operand)
                .and_then(|place| places.binary_search(&place).ok())
                .unwrap_or_else(|| {
                    behaviours.push(constant(operand));
                    behaviours.len() - 1
                })
        };
        let terms_at = places.iter().map(|&place| shape.nodes[place].term);
        let steps = terms_at
            .map(|term| (term, terms.operands(term).iter().map(&mut slot).collect()))
            .collect();
        let exposed = (0..places.len())
            .filter(|&step| shape.is_exposed(places[step]))
            .collect();
        Self {
            terms,
            steps,
            exposed,
            behaviours,
        }
    }

    /// A period that all exposed functions have while the draw is in this interval.
    fn period_between(&mut self, first: u128, last: u128) -> Option<u128> {
        let range = Range::between(self.terms.width(self.steps[0].0), first, last);
        self.behaviours[0] = (
            range,
            if first == last {
                Trend::Periodic(1)
            } else {
                Trend::Affine
            },
        );
        let mut operands = Vec::new();
        for (step, (term, slots)) in self.steps.iter().enumerate().skip(1) {
            operands.clear();
            operands.extend(slots.iter().map(|&slot| self.behaviours[slot]));
            let (op, width) = (self.terms.op(*term), self.terms.width(*term));
            let range = Range::of(op, width, operands.iter().map(|operand| operand.0));
            self.behaviours[step] = (range, trend(op, range, &operands));
        }
        common_period(self.exposed.iter().map(|&step| &self.behaviours[step]))
    }

    fn exposed_values(&self) -> Vec<u128> {
        self.exposed
            .iter()
            .map(|&step| self.behaviours[step].0.start())
            .collect()
    }
}

fn trend(op: Op, range: Range, operands: &[Behaviour]) -> Trend {
    if range.span() == 0 {
        return Trend::Periodic(1);
    } else if let Some(period) = common_period(operands) {
        // Constant operands give a constant, but only the range can say which.
        return if period == 1 {
            Trend::Other
        } else {
            Trend::Periodic(period)
        };
    }
    let (first, first_trend) = operands[0];
    let affine = first_trend == Trend::Affine;
    let (unsigned, signed) = (first.unsigned(), first.signed());
    let (unsigned_affine, signed_affine) = (
        affine && unsigned.1 - unsigned.0 == first.span(),
        affine && signed.1.abs_diff(signed.0) == first.span(),
    );
    let count = |trend| operands.iter().filter(|operand| operand.1 == trend).count();
    let (varying, fits) = (
        operands.len() - count(Trend::Periodic(1)),
        range.complement().is_some(),
    );
    match (op, operands.get(1).and_then(|operand| operand.0.single())) {
        (Op::Ite, _) => first
            .single()
            .map_or(Trend::Other, |holds| operands[2 - holds as usize].1),
        (Op::Add, _) if fits && count(Trend::Affine) == varying => Trend::Affine,
        (Op::Mul, _) if fits && count(Trend::Affine) == 1 && varying == 1 => Trend::Affine,
        (Op::ZeroExtend, _) if unsigned_affine => Trend::Affine,
        (Op::SignExtend, _) if signed_affine && first.complement().is_some() => Trend::Affine,
        (Op::Extract { low: 0 }, _) if affine && fits => Trend::Affine,
        (Op::Extract { low }, _) if affine => mask(low + range.width())
            .checked_add(1)
            .map_or(Trend::Other, Trend::Periodic),
        (Op::URem, Some(modulus @ 2..)) if unsigned_affine => Trend::Periodic(modulus),
        (Op::SRem, Some(modulus @ 2..))
            if affine && (signed.0 >= 0 || signed.1 <= 0) && modulus < mask(range.width()) >> 1 =>
        {
            Trend::Periodic(modulus)
        }
        _ => Trend::Other,
    }
}

fn common_period<'a>(behaviours: impl IntoIterator<Item = &'a Behaviour>) -> Option<u128> {
    behaviours
        .into_iter()
        .try_fold(1u128, |common, behaviour| match behaviour.1 {
            Trend::Periodic(1) => Some(common),
            Trend::Periodic(period) => common.checked_mul(period / common.gcd(&period)),
            _ => None,
        })
}
