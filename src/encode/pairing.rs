//! Bounds a count by pairing off terms that exclude each other.
//!
//! A count is at most the sum of its weights, less the smaller weight of each such pair. That
//! settles claims of the form "for each of these there is one of those", whatever their size.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_traits::{Signed, Zero};

use super::{RealSum, map_comparisons};
use crate::budget::Budget;
use crate::error::Result;
use crate::term::{Facts, Op, Rational, Sort, Term, TermMap, Terms};

/// Larger terms are not looked into.
const MAX_TERM_SIZE: usize = 512;
/// A comparison that more terms share says little about which belong together.
const MAX_SHARERS: usize = 4;
const MAX_TERMS: usize = 1 << 14;

/// `goal`, less the comparisons of counts that pairing decides.
pub fn pair_off(terms: &mut Terms, goal: Term, budget: &Budget) -> Result<Term> {
    let decide = |terms: &mut Terms, op, sum: RealSum| {
        let is_count = sum.addends.len() <= MAX_TERMS
            && sum
                .addends
                .iter()
                .all(|&(atom, _)| terms.sort(atom) == Sort::Bool);
        Ok(Some(if op != Op::Less || !is_count {
            sum.compare(terms, op)
        } else if !extreme(terms, &sum, false, budget)?.is_negative() {
            Term::FALSE
        } else if extreme(terms, &sum, true, budget)?.is_negative() {
            Term::TRUE
        } else {
            sum.compare(terms, op)
        }))
    };
    Ok(map_comparisons(terms, goal, decide)?.unwrap_or(goal))
}

/// A bound on `sum` from above, or else from below.
fn extreme(terms: &mut Terms, sum: &RealSum, upwards: bool, budget: &Budget) -> Result<Rational> {
    let pushes = |coefficient: &Rational| coefficient.is_positive() == upwards;
    let unpaired: Rational = sum
        .addends
        .iter()
        .map(|(_, coefficient)| coefficient)
        .filter(|coefficient| pushes(coefficient))
        .sum();
    let literals: Vec<_> = sum
        .addends
        .iter()
        .map(|(atom, coefficient)| terms.literal(*atom, pushes(coefficient)))
        .collect();
    let weights = sum
        .addends
        .iter()
        .map(|(_, coefficient)| coefficient.abs())
        .collect();
    let saved = matching_weight(exclusions(terms, &literals, budget)?, weights);
    Ok(&sum.constant + unpaired + if upwards { -saved } else { saved })
}

/// For each literal, some others that cannot hold with it.
fn exclusions(terms: &mut Terms, literals: &[Term], budget: &Budget) -> Result<Vec<Vec<usize>>> {
    let mut sharers: TermMap<Vec<usize>> = TermMap::default();
    for (place, &literal) in literals.iter().enumerate() {
        comparisons(terms, literal)
            .into_iter()
            .for_each(|comparison| sharers.entry(comparison).or_default().push(place));
    }
    let mut excluded = vec![Vec::new(); literals.len()];
    for (place, &literal) in literals.iter().enumerate() {
        budget.check()?;
        let mut facts = Facts::new();
        facts.assume(terms, literal);
        let groups = comparisons(terms, literal)
            .into_iter()
            .map(|comparison| &sharers[&comparison]);
        for &other in groups.filter(|group| group.len() <= MAX_SHARERS).flatten() {
            if other != place
                && !excluded[place].contains(&other)
                && facts.decide(terms, literals[other]) == Some(false)
            {
                excluded[place].push(other);
                excluded[other].push(place);
            }
        }
    }
    Ok(excluded)
}

/// The weight of a greedy matching, in which a vertex with the fewest neighbours left goes first.
fn matching_weight(mut neighbours: Vec<Vec<usize>>, mut weights: Vec<Rational>) -> Rational {
    let mut queue: BinaryHeap<_> = neighbours
        .iter()
        .map(Vec::len)
        .zip(0..)
        .map(Reverse)
        .collect();
    let mut total = Rational::zero();
    while let Some(Reverse((_, vertex))) = queue.pop() {
        let Some(&partner) = neighbours[vertex].first() else {
            continue;
        };
        let paired = weights[vertex].clone().min(weights[partner].clone());
        for end in [vertex, partner] {
            weights[end] -= &paired;
            for other in if weights[end].is_zero() {
                std::mem::take(&mut neighbours[end])
            } else {
                Vec::new()
            } {
                neighbours[other].retain(|&neighbour| neighbour != end);
                queue.push(Reverse((neighbours[other].len(), other)));
            }
        }
        total += paired;
    }
    total
}

/// The conditions that a formula is made of.
fn comparisons(terms: &Terms, formula: Term) -> Vec<Term> {
    let (mut found, mut pending) = (Vec::new(), vec![formula]);
    for _ in 0..MAX_TERM_SIZE {
        match pending.pop().map(|term| (term, terms.op(term))) {
            Some((term, Op::Not | Op::And | Op::Ite)) => pending.extend(terms.operands(term)),
            Some((term, _)) => found.push(term),
            None => break,
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
