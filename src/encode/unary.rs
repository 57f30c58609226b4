//! Comparisons of small weighted counts as pure Boolean counters.
//!
//! Terms that mention the same inputs sit next to each other, whichever side they came from. Where
//! the claim holds for local reasons, the running difference then stays small, and a solver learns so.

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::RealSum;
use super::linear::common_unit;
use crate::budget::Budget;
use crate::error::Result;
use crate::normal::push_predicates;
use crate::term::{Facts, Op, Rational, Sort, Term, TermMap, Terms};

/// The most cells in one counter.
const MAX_CELLS: i64 = 1 << 21;
/// A machine integer with at most this many values is counted one step at a time.
const MAX_STEPS: u128 = 128;
/// How many nodes of a term to look at to find the input that it is about.
const MAX_INSPECTED: usize = 256;

/// The comparison `op` of `sum` with 0; `None` unless it is a small count.
pub fn compare(terms: &mut Terms, op: Op, sum: &RealSum, budget: &Budget) -> Result<Option<Term>> {
    let Some(sum) = in_conditions(terms, sum, budget)? else {
        return Ok(None);
    };
    let unit = common_unit(sum.addends.iter().map(|(_, coefficient)| coefficient));
    let whole = |(condition, coefficient): &(Term, Rational)| {
        Some((*condition, i64::from((coefficient / &unit).to_i32()?)))
    };
    let Some(mut weighted) = sum.addends.iter().map(whole).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let total: i64 = weighted.iter().map(|(_, weight)| weight.abs()).sum();
    let bound = -&sum.constant / &unit;
    let Some(limit) = bound
        .ceil()
        .to_i32()
        .filter(|_| total.saturating_mul(weighted.len() as i64) <= 4 * MAX_CELLS)
    else {
        return Ok(None);
    };
    weighted.sort_by_cached_key(|&(condition, _)| subject(terms, condition));
    let mut counter = Counter::new(weighted);
    let below = counter.below(terms, limit.into());
    Ok(Some(match op {
        Op::Eq if !bound.is_integer() => Term::FALSE,
        Op::Eq => {
            let (at_most, at_least) =
                (counter.below(terms, i64::from(limit) + 1), terms.not(below));
            terms.and(at_most, at_least)
        }
        _ => below,
    }))
}

/// `sum` with each small machine integer as one condition for each step that it has risen.
fn in_conditions(terms: &mut Terms, sum: &RealSum, budget: &Budget) -> Result<Option<RealSum>> {
    let mut result = RealSum {
        constant: sum.constant.clone(),
        addends: Vec::new(),
    };
    for (atom, coefficient) in &sum.addends {
        let steps = match terms
            .matches(*atom, Op::ToReal)
            .map(|[bits]| (bits, terms.range(bits).unsigned()))
        {
            None if terms.sort(*atom) == Sort::Bool => vec![*atom],
            Some((bits, (least, greatest))) if greatest - least <= MAX_STEPS => {
                result.constant += coefficient * Rational::from_integer(least.into());
                let exceeds = |value| {
                    let value = terms.constant_like(bits, value);
                    terms.ult(value, bits)
                };
                let steps: Vec<_> = (least..greatest).map(exceeds).collect();
                push_predicates(terms, &steps, &Facts::new(), budget)?
            }
            _ => return Ok(None),
        };
        result
            .addends
            .extend(steps.into_iter().map(|step| (step, coefficient.clone())));
    }
    Ok(Some(result))
}

/// The input that `condition` mentions most often; of several, the last.
fn subject(terms: &Terms, condition: Term) -> Option<u32> {
    let (mut mentions, mut pending) = (TermMap::<u32>::default(), vec![condition]);
    while let Some(term) = pending.pop().filter(|_| mentions.len() < MAX_INSPECTED) {
        let count = mentions.entry(term).or_default();
        *count += 1;
        pending.extend(terms.operands(term).iter().filter(|_| *count == 1));
    }
    let inputs = mentions
        .into_iter()
        .filter_map(|(term, count)| Some((count, terms.op(term).serial()?)));
    inputs.max().map(|(_, serial)| serial)
}

struct Counter {
    weighted: Vec<(Term, i64)>,
    /// The least and the greatest total of each prefix.
    reach: Vec<(i64, i64)>,
    /// For a prefix length and a limit, whether the prefix totals less.
    cells: FxHashMap<(usize, i64), Term>,
}

impl Counter {
    fn new(weighted: Vec<(Term, i64)>) -> Self {
        let mut reach = vec![(0, 0)];
        for (length, &(_, weight)) in weighted.iter().enumerate() {
            reach.push((
                reach[length].0 + weight.min(0),
                reach[length].1 + weight.max(0),
            ));
        }
        Self {
            weighted,
            reach,
            cells: FxHashMap::default(),
        }
    }

    fn below(&mut self, terms: &mut Terms, limit: i64) -> Term {
        let mut pending = vec![(self.weighted.len(), limit)];
        let mut result = Term::FALSE;
        while let Some(&(length, limit)) = pending.last() {
            match self
                .cell(length, limit)
                .or_else(|_| self.build(terms, length, limit))
            {
                Ok(cell) => (result, _) = (cell, pending.pop()),
                Err(needed) => pending.push(needed),
            }
        }
        result
    }

    fn cell(&self, length: usize, limit: i64) -> Result<Term, (usize, i64)> {
        match self.reach[length] {
            (least, _) if limit <= least => Ok(Term::FALSE),
            (_, greatest) if limit > greatest => Ok(Term::TRUE),
            _ => self
                .cells
                .get(&(length, limit))
                .copied()
                .ok_or((length, limit)),
        }
    }

    /// The cell in monotone form, which propagates better than a choice.
    fn build(
        &mut self,
        terms: &mut Terms,
        length: usize,
        limit: i64,
    ) -> Result<Term, (usize, i64)> {
        let (condition, weight) = self.weighted[length - 1];
        let either_way = self.cell(length - 1, limit - weight.max(0))?;
        let at_best = self.cell(length - 1, limit - weight.min(0))?;
        let best = terms.literal(condition, weight < 0);
        let narrowly = unflattened_and(terms, best, at_best);
        let (not_either_way, not_narrowly) = (terms.not(either_way), terms.not(narrowly));
        let neither = unflattened_and(terms, not_either_way, not_narrowly);
        let cell = terms.not(neither);
        self.cells.insert((length, limit), cell);
        Ok(cell)
    }
}

fn unflattened_and(terms: &mut Terms, a: Term, b: Term) -> Term {
    match terms.is_constant(a.min(b)) || a == b {
        true => terms.and(a, b),
        false => terms.verbatim(Op::And, Sort::Bool, &[a.min(b), a.max(b)]),
    }
}
