//! Cancels terms of a count against others that they imply.
//!
//! If `b` implies `a`, then `[a] - [b]` is `[a && !b]`. Where each term of one side is covered by one
//! of the other, only one sign is left, and the comparison decides itself.

use num_traits::{Signed, Zero};

use super::{RealSum, map_comparisons};
use crate::budget::Budget;
use crate::error::Result;
use crate::term::{Facts, Op, Sort, Term, TermMap, Terms};

/// Larger terms are not looked into.
const MAX_TERM_SIZE: usize = 512;
/// How many terms with a comparison in common to try for each.
const MAX_PARTNERS: usize = 4;

/// `goal`, less the comparisons of counts that cancelling decides.
pub fn cancel_implied(terms: &mut Terms, goal: Term, budget: &Budget) -> Result<Term> {
    let decide = |terms: &mut Terms, op, sum: RealSum| {
        let is_count = sum
            .addends
            .iter()
            .all(|&(atom, _)| terms.sort(atom) == Sort::Bool);
        let mut decided = None;
        for sign in [false, true]
            .into_iter()
            .filter(|_| is_count && op == Op::Less)
        {
            budget.check()?;
            // With the terms of one sign cancelled, the constant bounds the sum on that side.
            if sum.constant.is_negative() == sign && is_covered(terms, &sum, sign) {
                decided = Some(terms.bool(sign));
            }
        }
        Ok(Some(decided.unwrap_or_else(|| sum.compare(terms, op))))
    };
    Ok(map_comparisons(terms, goal, decide)?.unwrap_or(goal))
}

/// Whether the addends that are `positive`, or else the negative ones, can all be cancelled.
fn is_covered(terms: &mut Terms, sum: &RealSum, positive: bool) -> bool {
    let (covered, mut covering): (Vec<_>, Vec<_>) = sum
        .addends
        .iter()
        .cloned()
        .partition(|(_, coefficient)| coefficient.is_positive() == positive);
    let mut users: TermMap<Vec<usize>> = TermMap::default();
    for (place, &(condition, _)) in covering.iter().enumerate() {
        comparisons(terms, condition)
            .into_iter()
            .for_each(|comparison| users.entry(comparison).or_default().push(place));
    }
    covered.into_iter().all(|(premise, mut weight)| {
        let mut facts = Facts::new();
        facts.assume(terms, premise);
        let partners = comparisons(terms, premise)
            .into_iter()
            .filter_map(|comparison| users.get(&comparison))
            .flatten();
        for &place in partners.take(MAX_PARTNERS) {
            let (conclusion, spare) = &mut covering[place];
            if facts.simplify_fully(terms, &[*conclusion]) == [Term::TRUE] {
                let cancelled = weight.abs().min(spare.abs()) * weight.signum();
                *spare += &cancelled;
                weight -= cancelled;
            }
        }
        weight.is_zero()
    })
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
