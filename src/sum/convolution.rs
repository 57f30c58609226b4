//! The distribution of a sum of independent parts, in whole numbers.

use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::plan::{Plan, Planner};
use super::shape::Shape;
use crate::error::Result;
use crate::term::{Op, Rational, Term, TermMap, Terms, mask};

const MAX_PART_VALUES: usize = 1 << 10;
const MAX_SUM_VALUES: usize = 1 << 17;

/// Each value, in order, with the number of equally likely outcomes that give it.
type Counts = Vec<(u128, BigUint)>;

/// The sums met so far; `None` for one that does not fall apart, or has too many values.
pub type Cache = TermMap<Option<Rc<Counts>>>;

impl Planner<'_> {
    pub(super) fn by_convolution(&mut self, shape: &Shape, place: usize) -> Result<Option<Plan>> {
        let sum = shape.nodes[place].term;
        if self.terms.op(sum) != Op::Add || self.terms.depends_on_inputs(sum) {
            return Ok(None);
        }
        if !self.summation.convolutions.contains_key(&sum) {
            let parts = self.parts(sum);
            let is_open = |&&(_, event): &&(u128, Term)| {
                self.terms.depends_on_draws(event) && !self.summation.solved.contains_key(&event)
            };
            let open: Vec<_> = parts
                .iter()
                .flatten()
                .flatten()
                .filter(is_open)
                .map(|&(_, event)| smallvec![event])
                .collect();
            if !open.is_empty() {
                return Ok(Some(Plan::Prepare(open)));
            }
            let counts = parts
                .map(|parts| self.convolve(&parts, self.terms.width(sum)))
                .transpose()?;
            self.summation
                .convolutions
                .insert(sum, counts.flatten().map(Rc::new));
        }
        let Some(counts) = self.summation.convolutions[&sum].clone() else {
            return Ok(None);
        };
        let cases = counts
            .iter()
            .map(|(value, count)| (vec![*value], count.clone()));
        self.by_cases(shape, &[place], cases).map(Some)
    }

    /// For each independent part of `sum`, its values with the event of taking each.
    fn parts(&mut self, sum: Term) -> Option<Vec<Vec<(u128, Term)>>> {
        let groups = self.terms.independent_groups(
            &addends(self.terms, sum)?,
            Terms::depends_on_draws,
            self.work,
        );
        if groups
            .iter()
            .filter(|group| self.terms.depends_on_draws(group[0]))
            .count()
            < 2
        {
            return None;
        }
        let outcomes = |group: Vec<Term>| {
            let part = self.terms.sum(&group);
            let values = self.terms.possible_values(part, MAX_PART_VALUES)?;
            Some(
                values
                    .into_iter()
                    .map(|value| (value, self.terms.equals(part, value)))
                    .collect(),
            )
        };
        groups.into_iter().map(outcomes).collect()
    }

    fn convolve(&mut self, parts: &[Vec<(u128, Term)>], width: u32) -> Result<Option<Counts>> {
        let mut total: FxHashMap<u128, BigUint> = FxHashMap::from_iter([(0, BigUint::one())]);
        for part in parts {
            let Some(counts) = self.counts(part) else {
                return Ok(None);
            };
            let mut next: FxHashMap<u128, BigUint> = FxHashMap::default();
            for (step, ways) in &counts {
                self.budget.check()?;
                for (value, count) in &total {
                    add_multiple(
                        next.entry(value.wrapping_add(*step) & mask(width))
                            .or_default(),
                        count,
                        ways,
                    );
                }
                if next.len() > MAX_SUM_VALUES {
                    return Ok(None);
                }
            }
            total = next;
        }
        let mut counts: Counts = total.into_iter().collect();
        counts.sort_unstable_by_key(|&(value, _)| value);
        Ok(Some(counts))
    }

    /// The probabilities of one part's values, over a common denominator.
    fn counts(&mut self, part: &[(u128, Term)]) -> Option<Counts> {
        let mut chances: Vec<(u128, Rational)> = Vec::new();
        for &(value, event) in part {
            let chance = self.summation.known(self.terms, event)?;
            chances.push((value, self.terms.as_real(chance)?.clone()));
        }
        chances.retain(|(_, chance)| !chance.is_zero());
        let common = chances.iter().fold(BigInt::one(), |common, (_, chance)| {
            common.lcm(chance.denom())
        });
        chances
            .into_iter()
            .map(|(value, chance)| Some((value, (chance * &common).numer().to_biguint()?)))
            .collect()
    }
}

pub fn add_multiple(total: &mut BigUint, count: &BigUint, ways: &BigUint) {
    if ways.is_one() {
        *total += count
    } else {
        *total += count * ways
    }
}

/// The operands of a sum, nested sums opened up; `None` if sharing makes them too many.
fn addends(terms: &Terms, sum: Term) -> Option<Vec<Term>> {
    let (mut found, mut pending) = (Vec::new(), vec![sum]);
    while let Some(term) = pending.pop() {
        match terms.op(term) {
            Op::Add => pending.extend(terms.operands(term).iter().rev()),
            _ if found.len() == MAX_SUM_VALUES => return None,
            _ => found.push(term),
        }
    }
    Some(found)
}
