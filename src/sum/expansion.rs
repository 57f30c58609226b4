//! Splits a problem into cases on the values of a draw.

use indexmap::IndexMap;
use num_bigint::BigUint;
use rustc_hash::FxBuildHasher;
use smallvec::smallvec;

use super::classes::value_classes;
use super::plan::{Plan, Planner};
use super::shape::Shape;
use crate::error::{Error, Resource, Result};
use crate::term::rational::in_lowest_terms;
use crate::term::{Op, Term, Terms};

/// A draw that matters through more values than this is expanded only when no other can be.
const FEW_VALUES: u128 = 1 << 10;
/// The most values to list for a draw whose range depends on the inputs.
const MAX_GUARDED_VALUES: u128 = 1 << 16;

/// What to split on next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// As the program ran: conditions on the inputs that are settled, then the oldest draw.
    Forward,
    /// From the result: a draw that touches far more than the others, else the latest.
    Backward,
}

impl Order {
    pub const ALL: [Self; 2] = [Self::Backward, Self::Forward];
}

/// Values for some draws, and how many of their equally likely outcomes these stand for.
pub type Case = (Vec<u128>, BigUint);

impl Planner<'_> {
    pub(super) fn by_draw(&mut self, shape: &Shape) -> Result<Plan> {
        let mut postponed = Vec::new();
        for place in self.candidates(shape) {
            if let Some(plan) = self.by_coin(shape, place) {
                return Ok(plan);
            } else if let Some(plan) = self
                .by_symmetry(shape, place)?
                .or_else(|| self.by_thresholds(shape, place))
            {
                return Ok(plan);
            }
            match shape.exposed_span(self.terms, place) {
                0..FEW_VALUES => return self.by_values(shape, place),
                span => postponed.push((span, place)),
            }
        }
        if let Some(plan) = postponed
            .iter()
            .find_map(|&(_, place)| self.by_equation(shape, place))
        {
            return Ok(plan);
        }
        let (_, place) = postponed
            .into_iter()
            .min()
            .ok_or(Error::Exhausted(Resource::Cases))?;
        self.by_values(shape, place)
    }

    /// The draws whose distributions are settled, most promising first.
    fn candidates(&self, shape: &Shape) -> Vec<usize> {
        let is_ready = |&place: &usize| {
            let operands = self.terms.operands(shape.nodes[place].term);
            !operands
                .iter()
                .any(|&operand| self.terms.depends_on_draws(operand))
        };
        let mut ready: Vec<_> = shape.draws.iter().copied().filter(is_ready).collect();
        if self.order == Order::Forward && ready.len() > 1 {
            let steering = steering_draws(self.terms, shape);
            ready.sort_by_key(|&place| !steering.contains(&shape.nodes[place].term));
        } else if ready.len() > 1 {
            ready.reverse();
            let uses = |&place: &usize| -> usize {
                let functions = shape.functions_of(place).into_iter();
                functions
                    .map(|function| {
                        shape
                            .parents(function)
                            .filter(|parent| parent.sole_draw.is_none())
                            .count()
                    })
                    .sum()
            };
            let uses: Vec<_> = ready.iter().map(uses).collect();
            let typical = uses.iter().sum::<usize>() / uses.len();
            let busiest = (0..ready.len()).rev().max_by_key(|&index| uses[index]);
            if let Some(index) = busiest.filter(|&index| uses[index] > 2 * typical) {
                ready[..=index].rotate_right(1);
            }
        }
        ready
    }

    fn by_coin(&mut self, shape: &Shape, place: usize) -> Option<Plan> {
        let (terms, coin) = (&mut *self.terms, shape.nodes[place].term);
        let heads = matches!(terms.op(coin), Op::Coin(_)).then(|| chance_of_heads(terms, coin))?;
        let one = terms.real_one();
        let tails = terms.sub(one, heads);
        let mut substitution = shape.substitution(&[place]);
        let [on_heads, on_tails] =
            [1, 0].map(|value| substitution.apply(terms, &[value], self.work));
        Some(Plan::Sum(vec![
            smallvec![heads, on_heads],
            smallvec![tails, on_tails],
        ]))
    }

    fn by_values(&mut self, shape: &Shape, place: usize) -> Result<Plan> {
        let Some(greatest) = shape.fixed_range(self.terms, place) else {
            return self.by_guarded_values(shape, place);
        };
        let cases = value_classes(self.terms, shape, place, greatest, self.budget, self.work)?;
        self.by_cases(shape, &[place], cases)
    }

    /// Tries each value that the draw's range may hold for some input.
    fn by_guarded_values(&mut self, shape: &Shape, place: usize) -> Result<Plan> {
        let (terms, draw) = (&mut *self.terms, shape.nodes[place].term);
        if terms.range(draw).span() >= MAX_GUARDED_VALUES {
            return Err(Error::Exhausted(Resource::Cases));
        }
        let (greatest, chance) = (terms.operands(draw)[0], chance_of_each(terms, draw));
        let mut substitution = shape.substitution(&[place]);
        let mut products = Vec::new();
        for value in terms.range(draw).values() {
            self.budget.check()?;
            let constant = terms.constant_like(greatest, value);
            products.push(smallvec![
                terms.ule(constant, greatest),
                chance,
                substitution.apply(terms, &[value], self.work)
            ]);
        }
        Ok(Plan::Sum(products))
    }

    /// The plan for `cases`, which cover all outcomes of the nodes at `places`.
    pub(super) fn by_cases(
        &mut self,
        shape: &Shape,
        places: &[usize],
        cases: impl IntoIterator<Item = Case>,
    ) -> Result<Plan> {
        let mut substitution = shape.substitution(places);
        let mut counts: IndexMap<Term, BigUint, FxBuildHasher> = IndexMap::default();
        for (values, count) in cases {
            self.budget.check()?;
            *counts
                .entry(substitution.apply(self.terms, &values, self.work))
                .or_default() += count;
        }
        let total: BigUint = counts.values().sum();
        let weighted = |(rest, count): (Term, BigUint)| {
            smallvec![
                self.terms
                    .real(in_lowest_terms(count.into(), total.clone().into())),
                rest
            ]
        };
        Ok(Plan::Sum(
            counts
                .into_iter()
                .filter(|&(rest, _)| rest != Term::FALSE)
                .map(weighted)
                .collect(),
        ))
    }
}

/// The draws that decide which branch the result comes from, unless they only add a last step to
/// both. Branches share their draws, so age alone does not tell which comes first in a run.
fn steering_draws(terms: &Terms, shape: &Shape) -> Vec<Term> {
    let mut top = shape.root();
    let [condition, then, otherwise] = loop {
        if let Some(choice) = terms.matches(top, Op::Ite) {
            break choice;
        }
        let mut random = terms
            .operands(top)
            .iter()
            .filter(|&&operand| terms.depends_on_draws(operand));
        match (random.next(), terms.op(top)) {
            (Some(&first), Op::Add | Op::Mul) => top = first,
            (Some(&only), _) if random.next().is_none() => top = only,
            _ => return Vec::new(),
        }
    };
    let (steering, others) = (
        terms.draws_of(&[condition]),
        terms.draws_of(&[then, otherwise]),
    );
    let serial = |draw: Option<&Term>| draw.and_then(|&draw| terms.op(draw).serial());
    if serial(steering.first()) > serial(others.last()) {
        Vec::new()
    } else {
        steering
    }
}

/// The probability that a coin is true.
pub fn chance_of_heads(terms: &mut Terms, coin: Term) -> Term {
    let (numerator, denominator) = (terms.operands(coin)[0], terms.operands(coin)[1]);
    let (valid, zero) = (terms.ule(numerator, denominator), terms.real_zero());
    let [numerator, denominator] = [numerator, denominator].map(|part| terms.unsigned_real(part));
    let quotient = terms.div(numerator, denominator);
    terms.ite(valid, quotient, zero)
}

/// The probability of each value of a uniform draw.
pub fn chance_of_each(terms: &mut Terms, draw: Term) -> Term {
    let (one, greatest) = (
        terms.real_one(),
        terms.unsigned_real(terms.operands(draw)[0]),
    );
    let count = terms.add(greatest, one);
    terms.div(one, count)
}
