//! Breaks a problem up by the laws of expectation, before any draw is expanded.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Summation;
use super::expansion::Order;
use super::shape::Shape;
use crate::budget::Budget;
use crate::error::Result;
use crate::term::{Op, Rational, Sort, Term, TermMap, Terms};

/// Inclusion and exclusion doubles the work with each clause.
const MAX_EXCLUDED_CLAUSES: usize = 12;
/// A clause shorter than this is as cheap to expand.
const MIN_EXCLUDED_LENGTH: usize = 8;
/// A module with more values than this is not worth listing.
const MAX_MODULE_VALUES: usize = 256;

/// Terms whose expectations multiply.
pub type Product = SmallVec<[Term; 3]>;

pub enum Plan {
    Sum(Vec<Product>),
    /// One of the products, as conditions on the inputs decide. The tree is in prefix order, with
    /// `None` for each product in turn.
    Tree(Vec<Option<Term>>, Vec<Product>),

    /// The same problem in other inputs, and how to change them back.
    Renamed(TermMap<Term>, [Product; 1]),
    /// Solve these first.
    Prepare(Vec<Product>),
}

impl Plan {
    pub fn products(&self) -> &[Product] {
        match self {
            Self::Sum(products) | Self::Tree(_, products) | Self::Prepare(products) => products,
            Self::Renamed(_, products) => products,
        }
    }
}

pub struct Planner<'a> {
    pub terms: &'a mut Terms,
    pub summation: &'a mut Summation,
    pub order: Order,
    pub budget: &'a Budget,
    pub work: &'a mut u64,
}

impl Planner<'_> {
    pub fn plan(&mut self, problem: Term) -> Result<Plan> {
        *self.work += 1;
        if let Some(plan) = self
            .by_linearity(problem)
            .or_else(|| self.by_independence(problem))
        {
            return Ok(plan);
        }
        let shape = Shape::of(self.terms, problem);
        *self.work += shape.nodes.len() as u64;
        if let Some(plan) = self
            .by_conditions(&shape)
            .or_else(|| self.by_renaming(&shape))
        {
            return Ok(plan);
        }
        match self
            .by_module(&shape)?
            .or_else(|| self.by_exclusion(problem))
        {
            Some(plan) => Ok(plan),
            None => self.by_draw(&shape),
        }
    }

    fn by_linearity(&mut self, problem: Term) -> Option<Plan> {
        let terms = &mut *self.terms;
        Some(Plan::Sum(
            match (terms.op(problem), terms.operands(problem)) {
                (Op::Add, addends) => addends.iter().map(|&addend| smallvec![addend]).collect(),
                (Op::Not, &[inner]) => {
                    vec![smallvec![Term::TRUE], smallvec![terms.integer(-1), inner]]
                }
                (Op::ToReal, &[draw]) if matches!(terms.op(draw), Op::Draw(_)) => {
                    let greatest = terms.unsigned_real(terms.operands(draw)[0]);
                    vec![smallvec![
                        terms.real(Rational::new(1.into(), 2.into())),
                        greatest
                    ]]
                }
                (Op::Ite, &[condition, then, otherwise])
                    if terms.sort(problem) == Sort::Real
                        && !terms.depends_on_draws(then)
                        && !terms.depends_on_draws(otherwise) =>
                {
                    vec![
                        smallvec![otherwise],
                        smallvec![terms.sub(then, otherwise), condition],
                    ]
                }
                _ => return None,
            },
        ))
    }

    fn by_independence(&mut self, problem: Term) -> Option<Plan> {
        let factors = independent_factors(self.terms, problem, self.work);
        (factors.len() > 1).then(|| Plan::Sum(vec![factors.into()]))
    }

    /// A part whose draws occur nowhere else acts as one draw, with a distribution of its own.
    fn by_module(&mut self, shape: &Shape) -> Result<Option<Plan>> {
        let is_candidate = |&place: &usize| {
            let node = &shape.nodes[place];
            node.is_module && node.draw_count > 1 && self.terms.sort(node.term) != Sort::Real
        };
        let mut candidates: Vec<_> = (0..shape.nodes.len() - 1)
            .rev()
            .filter(is_candidate)
            .collect();
        candidates.sort_by_key(|&place| std::cmp::Reverse(shape.nodes[place].draw_count));
        for place in candidates.into_iter().take(8) {
            if let Some(plan) = self.by_convolution(shape, place)? {
                return Ok(Some(plan));
            }
            let (module, is_whole) = (
                shape.nodes[place].term,
                shape.nodes[place].draw_count as usize == shape.draws.len(),
            );
            let limit = if self.terms.depends_on_inputs(module) {
                2
            } else {
                MAX_MODULE_VALUES
            };
            if !is_whole && let Some(values) = self.terms.possible_values(module, limit) {
                let mut substitution = shape.substitution(&[place]);
                let case = |value| {
                    let taken = self.terms.equals(module, value);
                    smallvec![substitution.apply(self.terms, &[value], self.work), taken]
                };
                return Ok(Some(Plan::Sum(values.into_iter().map(case).collect())));
            }
        }
        Ok(None)
    }

    /// `P(x && !c) = P(x) - P(x && c)`, where a few long clauses are all that ties many draws together.
    fn by_exclusion(&mut self, problem: Term) -> Option<Plan> {
        let terms = &mut *self.terms;
        let clause = |part| {
            terms
                .negated(part)
                .map(|inner| terms.conjuncts(inner))
                .filter(|parts| parts.len() >= MIN_EXCLUDED_LENGTH)
        };
        let conjuncts = (terms.op(problem) == Op::And).then(|| terms.conjuncts(problem))?;
        let (clauses, rest): (Vec<_>, Vec<_>) =
            conjuncts.iter().partition(|&&part| clause(part).is_some());
        let (&excluded, kept) = clauses
            .split_last()
            .filter(|_| clauses.len() <= MAX_EXCLUDED_CLAUSES)?;
        let literals: Vec<_> = clauses
            .iter()
            .flat_map(|&part| clause(part))
            .flatten()
            .chain(rest.iter().copied())
            .collect();
        let groups = terms.independent_groups(&literals, Terms::depends_on_draws, self.work);
        if groups.iter().any(|group| group.len() * 4 > literals.len()) {
            return None;
        }
        let (without, included) = (
            terms.and_all(kept.iter().chain(&rest).copied()),
            terms.not(excluded),
        );
        let with = terms.and(without, included);
        Some(Plan::Sum(vec![
            smallvec![without],
            smallvec![terms.integer(-1), with],
        ]))
    }
}

/// Terms whose expectations multiply to that of `problem`. Factors that are alike but for
/// their draws, as repeated rounds are, come out as the same term.
pub fn independent_factors(terms: &mut Terms, problem: Term, work: &mut u64) -> Vec<Term> {
    let (op, sort) = (terms.op(problem), terms.sort(problem));
    let parts = match op {
        Op::And => terms.conjuncts(problem),
        Op::Mul => terms.operands(problem).to_vec(),
        _ => return vec![problem],
    };
    let groups = terms.independent_groups(&parts, Terms::depends_on_draws, work);
    if groups.len() == 1 {
        return vec![problem];
    }
    let mut donors: FxHashMap<Vec<Term>, Vec<Term>> = FxHashMap::default();
    let mut factor = |group: Vec<Term>| {
        let factor = terms.apply(op, sort, &group);
        let draws = terms.draws_of(&[factor]);
        let parameters: Vec<_> = draws
            .iter()
            .flat_map(|&draw| [terms.operands(draw), &[Term::FALSE]].concat())
            .collect();
        if parameters
            .iter()
            .any(|&parameter| terms.depends_on_draws(parameter))
        {
            return factor;
        }
        let donor = donors.entry(parameters).or_insert_with(|| draws.clone());
        let renaming: TermMap<Term> = draws
            .into_iter()
            .zip(donor.iter().copied())
            .filter(|(own, lent)| own != lent)
            .collect();
        terms.substitute([factor], renaming)[0]
    };
    groups.into_iter().map(&mut factor).collect()
}
