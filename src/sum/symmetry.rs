//! Draws that are only compared with each other, so that their actual values do not matter.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::expansion::Case;
use super::plan::{Plan, Planner};
use super::shape::{Node, Shape};
use crate::error::Result;
use crate::term::{Op, Term, TermSet, Terms, WeakOrders};

/// There are 545,835 ways to order eight values, ties included.
const MAX_ORDERED_DRAWS: usize = 8;

/// How the values that are compared come about: as a uniform draw, or as its remainder.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Source {
    greatest_outcome: u128,
    greatest_value: u128,
}

/// Draws with one source, closed under comparison.
struct Group {
    places: Vec<usize>,
    /// The constants within the range that any of them is compared with.
    constants: BTreeSet<u128>,
    is_ordered: bool,
}

impl Planner<'_> {
    pub(super) fn by_symmetry(&mut self, shape: &Shape, place: usize) -> Result<Option<Plan>> {
        let Some((carrier, source)) = source(self.terms, shape, place) else {
            return Ok(None);
        };
        let Some(group) = compared_group(self.terms, shape, carrier, source) else {
            return Ok(None);
        };
        if !group.is_ordered {
            return self
                .by_cases(shape, &[place], named_and_others(&group.constants, source))
                .map(Some);
        }
        let (size, greatest) = (group.places.len(), source.greatest_value);
        if !group.constants.is_empty()
            || size > MAX_ORDERED_DRAWS
            || greatest < size as u128
            || greatest != source.greatest_outcome
        {
            return Ok(None);
        }
        // An order with k ranks stands for every choice of k distinct values.
        let choices: Vec<_> = (0..=size)
            .map(|ranks| num_integer::binomial(BigUint::from(greatest) + 1u8, ranks.into()))
            .collect();
        let (mut orders, mut cases) = (WeakOrders::new(size, true), Vec::new());
        while let Some((ranks, distinct)) = orders.advance() {
            cases.push((
                ranks.iter().map(|&rank| rank as u128).collect(),
                choices[distinct].clone(),
            ));
        }
        self.by_cases(shape, &group.places, cases).map(Some)
    }
}

/// The draw at `place`, or its remainder if that is all that is used of it, and its source.
fn source(terms: &Terms, shape: &Shape, place: usize) -> Option<(Term, Source)> {
    let greatest_outcome = shape.fixed_range(terms, place)?;
    let remainder = |user: Term| {
        Some((
            user,
            terms
                .as_bits(terms.matches::<2>(user, Op::URem)?[1])?
                .checked_sub(1)?,
        ))
    };
    let (carrier, greatest_value) = match shape.nodes[place].parents[..] {
        [user] => remainder(shape.nodes[user as usize].term)
            .filter(|&(_, greatest)| greatest < greatest_outcome),
        _ => None,
    }
    .unwrap_or((shape.nodes[place].term, greatest_outcome));
    Some((
        carrier,
        Source {
            greatest_outcome,
            greatest_value,
        },
    ))
}

/// Each named value, and one that stands for all others that are as likely: swapping two of those
/// throughout the group changes no comparison and no probability.
fn named_and_others(named: &BTreeSet<u128>, source: Source) -> Vec<Case> {
    let values = BigUint::from(source.greatest_value) + 1u8;
    // A remainder favours the values up to that of the last outcome by one outcome each.
    let last_favoured = source
        .greatest_value
        .checked_add(1)
        .map_or(source.greatest_outcome, |count| {
            source.greatest_outcome % count
        });
    let outcomes = |value| BigUint::from(source.greatest_outcome - value) / &values + 1u8;
    let mut cases: Vec<Case> = named
        .iter()
        .map(|&value| (vec![value], outcomes(value)))
        .collect();
    let unfavoured =
        (last_favoured < source.greatest_value).then(|| (last_favoured + 1, source.greatest_value));
    for (first, last) in [(0, last_favoured)].into_iter().chain(unfavoured) {
        let others = BigUint::from(last - first) + 1u8 - named.range(first..=last).count();
        let other = (first..=last).find(|value| !named.contains(value));
        cases.extend(other.map(|value| (vec![value], others * outcomes(value))));
    }
    cases
}

/// The draws that `first` is compared with, directly or through the choices and extensions that
/// carry them; `None` if any of these has another use, or another source.
fn compared_group(terms: &Terms, shape: &Shape, first: Term, shared: Source) -> Option<Group> {
    let mut group = Group {
        places: Vec::new(),
        constants: BTreeSet::new(),
        is_ordered: false,
    };
    let (mut pending, mut seen) = (vec![first], TermSet::default());
    while let Some(carrier) = pending.pop() {
        if let Some(value) = terms.as_bits(carrier) {
            group.constants.insert(value);
            continue;
        } else if !seen.insert(carrier) {
            continue;
        }
        let place = shape.place(carrier)?;
        match (terms.op(carrier), terms.operands(carrier)) {
            (Op::Ite, &[_, a, b]) => pending.extend([a, b]),
            (Op::ZeroExtend, &[inner]) => pending.push(inner),
            (op, operands) => {
                let draw = if op == Op::URem {
                    shape.place(operands[0])?
                } else {
                    place
                };
                group
                    .places
                    .push((source(terms, shape, draw)? == (carrier, shared)).then_some(draw)?);
            }
        }
        for &Node { term: parent, .. } in shape.parents(place) {
            group.is_ordered |= terms.op(parent) == Op::Ult;
            match terms.op(parent) {
                Op::Eq | Op::Ult => pending.extend(terms.operands(parent)),
                Op::Ite | Op::ZeroExtend => pending.push(parent),
                _ => return None,
            }
        }
    }
    // A constant above the range differs from, and exceeds, every value alike.
    group
        .constants
        .retain(|&value| value <= shared.greatest_value);
    Some(group)
}
