//! Draws that are only compared with each other, so that their actual values do not matter.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::expansion::Case;
use super::plan::{Plan, Planner};
use super::shape::{Node, Shape};
use crate::error::Result;
use crate::term::{Op, TermSet, Terms, WeakOrders};

/// There are 545,835 ways to order eight values, ties included.
const MAX_ORDERED_DRAWS: usize = 8;

/// Draws with one range, closed under comparison.
struct Group {
    places: Vec<usize>,
    /// The constants within the range that any of them is compared with.
    constants: BTreeSet<u128>,
    is_ordered: bool,
}

impl Planner<'_> {
    pub(super) fn by_symmetry(&mut self, shape: &Shape, place: usize) -> Result<Option<Plan>> {
        let Some(greatest) = shape.fixed_range(self.terms, place) else {
            return Ok(None);
        };
        let Some(group) = compared_group(self.terms, shape, place, greatest) else {
            return Ok(None);
        };
        let outcomes = BigUint::from(greatest) + 1u8;
        if !group.is_ordered {
            return self
                .by_cases(
                    shape,
                    &[place],
                    named_and_other(&group.constants, greatest, outcomes),
                )
                .map(Some);
        }
        let size = group.places.len();
        if !group.constants.is_empty() || size > MAX_ORDERED_DRAWS || greatest < size as u128 {
            return Ok(None);
        }
        // An order with k ranks stands for every choice of k distinct values.
        let choices: Vec<_> = (0..=size)
            .map(|ranks| num_integer::binomial(outcomes.clone(), ranks.into()))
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

/// Each named value, and one that stands for all the others: swapping two of those throughout
/// the group changes no comparison and no probability.
fn named_and_other(named: &BTreeSet<u128>, greatest: u128, outcomes: BigUint) -> Vec<Case> {
    let mut cases: Vec<Case> = named
        .iter()
        .map(|&value| (vec![value], 1u8.into()))
        .collect();
    let other = (0..=greatest).find(|value| !named.contains(value));
    cases.extend(other.map(|value| (vec![value], outcomes - named.len())));
    cases
}

/// The draws that the one at `first` is compared with, directly or through the choices and
/// extensions that carry them; `None` if any of these has another use.
fn compared_group(terms: &Terms, shape: &Shape, first: usize, greatest: u128) -> Option<Group> {
    let mut group = Group {
        places: Vec::new(),
        constants: BTreeSet::new(),
        is_ordered: false,
    };
    let (mut pending, mut seen) = (vec![shape.nodes[first].term], TermSet::default());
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
            _ => group
                .places
                .push((shape.fixed_range(terms, place)? == greatest).then_some(place)?),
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
    group.constants.retain(|&value| value <= greatest);
    Some(group)
}
