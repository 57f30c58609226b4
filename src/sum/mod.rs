//! Sums out the draws: from a term over inputs and draws to its exact expectation, a real term
//! over inputs alone. A truth value counts as 0 or 1.
//!
//! Each problem is planned as a sum of products of smaller ones, and the hash-consed term is the
//! memo key. No order of expansion suits every program, so two take turns, with a sweep as a third. They share the
//! memo, since an expectation does not depend on how it was found. Turns are measured in work,
//! not time, which keeps the result deterministic.

mod classes;
mod conditions;
mod convolution;
mod equations;
mod expansion;
mod paper;
mod plan;

mod renaming;
mod selection;
mod shape;
mod sweep;
mod symmetry;
#[cfg(test)]
mod tests;
mod thresholds;

pub use paper::{PaperEncoder, PaperOptimisations};
pub use plan::independent_factors;

use crate::budget::Budget;
use crate::error::{Error, Resource, Result};
use crate::term::{Facts, Sort, Term, TermMap, Terms};
use expansion::Order;
use plan::{Plan, Planner};
use sweep::Sweep;

/// The work that one order does before the next has its turn, in nodes visited.
const TURN: u64 = 50_000;
/// An order that keeps building new terms is not meeting the memo, and gets fewer turns.
const NEW_TERM_PENALTY: u64 = 32;

/// Expectations found so far.
#[derive(Default)]
pub struct Summation {
    solved: TermMap<Term>,
    convolutions: convolution::Cache,
    names: renaming::Names,
}

/// One expectation in the making.
pub struct Job {
    root: Term,
    attempts: Vec<Attempt>,
    work: u64,
}

struct Attempt {
    method: Method,
    work: u64,
}

enum Method {
    /// With the problems that are open, outermost first.
    Expansion(Order, Vec<Frame>),
    /// Set up at its first turn.
    Sweep(Option<Box<Sweep>>),
}

struct Frame {
    problem: Term,
    plan: Plan,
    /// The product and the factor to look at next.
    cursor: (usize, usize),
}

impl Planner<'_> {
    /// Plans the next problem on the way to `root`, or finishes the innermost open one.
    fn step(&mut self, root: Term, open: &mut Vec<Frame>) -> Result<()> {
        let next = match open.last_mut() {
            Some(frame) => self.summation.next_unsolved(self.terms, frame),
            None => Some(root),
        };
        if let Some(problem) = next {
            open.push(Frame {
                problem,
                plan: self.plan(problem)?,
                cursor: (0, 0),
            });
        } else if let Some(frame) = open.pop() {
            self.finish(frame)?;
        }
        Ok(())
    }

    fn finish(&mut self, Frame { problem, plan, .. }: Frame) -> Result<()> {
        if self.summation.solved.contains_key(&problem) {
            return Ok(());
        }
        let values: Vec<_> = plan
            .products()
            .iter()
            .map(|product| self.summation.product(self.terms, product))
            .collect();
        let result = match plan {
            // The problem is planned again, with these at hand.
            Plan::Prepare(_) => return Ok(()),
            Plan::Tree(tree, _) => join_branches(self.terms, &tree, values),
            Plan::Renamed(back, [renamed]) => self.rename_back(renamed[0], values[0], back)?,
            Plan::Sum(_) if values.is_empty() => self.terms.real_zero(),
            Plan::Sum(_) => self.terms.sum(&values),
        };
        self.summation.solved.insert(problem, result);
        Ok(())
    }
}

impl Job {
    pub fn new(root: Term) -> Self {
        let expansions = Order::ALL.map(|order| Method::Expansion(order, Vec::new()));
        let methods = expansions.into_iter().chain([Method::Sweep(None)]);
        Self {
            root,
            attempts: methods.map(|method| Attempt { method, work: 0 }).collect(),
            work: 0,
        }
    }
}

impl Summation {
    /// The results will be right only where `facts` hold.
    pub fn assuming(facts: Facts) -> Self {
        let mut summation = Self::default();
        summation.names.facts = facts;
        summation
    }

    pub fn subproblems(&self) -> usize {
        self.solved.len()
    }

    pub fn expectation(&mut self, terms: &mut Terms, root: Term, budget: &Budget) -> Result<Term> {
        let mut job = Job::new(root);
        loop {
            if let Some(result) = self.advance(terms, &mut job, budget)? {
                return Ok(result);
            }
        }
    }

    /// Does about `work` more of `job`, in nodes visited, and returns the result if it is ready.
    pub fn advance_by(
        &mut self,
        terms: &mut Terms,
        job: &mut Job,
        work: u64,
        budget: &Budget,
    ) -> Result<Option<Term>> {
        let (end, mut result) = (job.work.saturating_add(work), None);
        while result.is_none() && job.work < end {
            result = self.advance(terms, job, budget)?;
        }
        Ok(result)
    }

    /// Gives one turn to the order that has had the least, and returns the result if it is ready.
    fn advance(
        &mut self,
        terms: &mut Terms,
        job: &mut Job,
        budget: &Budget,
    ) -> Result<Option<Term>> {
        let attempts = job.attempts.iter_mut().enumerate();
        let Some((place, attempt)) = attempts.min_by_key(|(_, attempt)| attempt.work) else {
            return Err(Error::Exhausted(Resource::Cases));
        };
        let (work_before, terms_before) = (attempt.work, terms.count());
        let outcome = self.take_turn(terms, job.root, attempt, budget);
        job.work += attempt.work - work_before;
        attempt.work += NEW_TERM_PENALTY * (terms.count() - terms_before) as u64;
        match outcome {
            Err(Error::Exhausted(Resource::Cases)) => {
                job.attempts.remove(place);
                Ok(None)
            }
            outcome => outcome,
        }
    }

    fn take_turn(
        &mut self,
        terms: &mut Terms,
        root: Term,
        attempt: &mut Attempt,
        budget: &Budget,
    ) -> Result<Option<Term>> {
        let end = attempt.work + TURN;
        loop {
            if let Some(result) = self.known(terms, root) {
                return Ok(Some(result));
            } else if attempt.work >= end {
                return Ok(None);
            } else if terms.is_full() {
                return Err(Error::Exhausted(Resource::Terms));
            }
            budget.check()?;
            match &mut attempt.method {
                Method::Expansion(order, open) => {
                    Planner {
                        terms,
                        summation: self,
                        order: *order,
                        budget,
                        work: &mut attempt.work,
                    }
                    .step(root, open)?;
                }
                Method::Sweep(Some(sweep)) => {
                    let result = sweep.advance(terms, budget, &mut attempt.work)?;
                    self.solved.extend(result.map(|result| (root, result)));
                }
                Method::Sweep(unset) => {
                    *unset = Some(Box::new(
                        Sweep::of(terms, root).ok_or(Error::Exhausted(Resource::Cases))?,
                    ))
                }
            }
        }
    }

    /// The expectation of `term`, if that needs no more work.
    fn known(&self, terms: &mut Terms, term: Term) -> Option<Term> {
        match terms.depends_on_draws(term) {
            true => self.solved.get(&term).copied(),
            false => Some(terms.as_real_number(term)),
        }
    }

    fn next_unsolved(&self, terms: &mut Terms, frame: &mut Frame) -> Option<Term> {
        if self.solved.contains_key(&frame.problem) {
            return None;
        }
        let (products, zero) = (frame.plan.products(), terms.real_zero());
        loop {
            let (product, factor) = frame.cursor;
            frame.cursor = match products.get(product)?.get(factor) {
                None => (product + 1, 0),
                Some(&term) if !terms.depends_on_draws(term) => (product, factor + 1),
                Some(term) => match self.solved.get(term) {
                    None => return Some(*term),
                    Some(&result) if result == zero => (product + 1, 0),
                    Some(_) => (product, factor + 1),
                },
            };
        }
    }

    fn product(&self, terms: &mut Terms, factors: &[Term]) -> Term {
        let (zero, mut guards, mut values) =
            (terms.real_zero(), Vec::new(), vec![terms.real_one()]);
        for &factor in factors {
            match terms.sort(factor) {
                Sort::Bool if !terms.depends_on_draws(factor) => guards.push(factor),
                // Factors after a zero were never solved.
                _ => values.push(self.known(terms, factor).unwrap_or(zero)),
            }
        }
        let (guard, product) = (terms.and_all(guards), terms.product(&values));
        terms.ite(guard, product, zero)
    }
}

fn join_branches(terms: &mut Terms, tree: &[Option<Term>], mut leaves: Vec<Term>) -> Term {
    let mut joined = Vec::new();
    for node in tree.iter().rev() {
        let subtree = match *node {
            None => leaves.pop(),
            Some(condition) => joined
                .pop()
                .zip(joined.pop())
                .map(|(then, otherwise)| terms.ite(condition, then, otherwise)),
        };
        joined.extend(subtree);
    }
    joined[0]
}
