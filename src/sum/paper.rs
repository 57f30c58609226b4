//! The encoding of the Plinko paper: for each path, one term for each joint value of its draws.
//!
//! The product of the branch probabilities along a path telescopes to that sum, which needs no
//! division. Terms still go through the constructors, as KLEE's go through its own simplifier.

use num_bigint::BigUint;

use super::classes::value_classes;
use super::expansion::{chance_of_each, chance_of_heads};
use super::shape::Shape;
use crate::budget::Budget;
use crate::error::{Error, Resource, Result};
use crate::term::{Op, Rational, Sort, Term, TermMap, Terms};

/// The most values of one draw to list.
const MAX_VALUES: u128 = 1 << 24;

/// The paper's three optimisations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PaperOptimisations {
    /// A draw that is only compared with constants gets its probability in closed form.
    pub simple_guards: bool,
    /// Like terms are collected, and guards on the inputs alone are factored out of each sum.
    pub algebraic_simplification: bool,
    /// The probability of each independent group of branches is built once, and paths share it.
    pub formula_sharing: bool,
}

impl PaperOptimisations {
    pub const DEFAULT: Self = Self {
        simple_guards: true,
        algebraic_simplification: false,
        formula_sharing: false,
    };
}

pub struct PaperEncoder<'a> {
    optimisations: PaperOptimisations,
    budget: &'a Budget,
    /// The probability of each shared group of branches.
    shared: TermMap<Term>,
}

impl<'a> PaperEncoder<'a> {
    pub fn new(optimisations: PaperOptimisations, budget: &'a Budget) -> Self {
        Self {
            optimisations,
            budget,
            shared: TermMap::default(),
        }
    }

    /// The sum over `paths`, each a condition and a real, of the real's expectation where the condition holds.
    pub fn encode(&mut self, terms: &mut Terms, paths: &[(Term, Term)]) -> Result<Term> {
        let addends = paths
            .iter()
            .map(|&(condition, value)| self.path(terms, condition, value));
        let addends = addends.collect::<Result<Vec<_>>>()?;
        Ok(self.total(terms, addends))
    }

    fn path(&mut self, terms: &mut Terms, condition: Term, value: Term) -> Result<Term> {
        let mut parts = terms.conjuncts(condition);
        parts.push(value);
        let (mut factors, mut outside, mut joint) = (Vec::new(), Vec::new(), Vec::new());
        for group in terms.independent_groups(&parts, Terms::depends_on_draws, &mut 0) {
            if group.contains(&value) {
                joint.extend(group.into_iter().filter(|&part| part != value));
            } else if !terms.depends_on_draws(group[0]) {
                if self.optimisations.algebraic_simplification {
                    &mut outside
                } else {
                    &mut joint
                }
                .extend(group);
            } else if let Some(chance) = self.simple_guards(terms, &group)? {
                factors.push(chance);
            } else if self.optimisations.formula_sharing {
                factors.push(self.shared_chance(terms, group)?);
            } else {
                joint.extend(group);
            }
        }
        let (outside, joint, zero) = (
            terms.and_all(outside),
            terms.and_all(joint),
            terms.real_zero(),
        );
        factors.push(self.enumerate(terms, joint, value)?);
        let product = terms.product(&factors);
        Ok(terms.ite(outside, product, zero))
    }

    /// The probability of `guards`, if all compare one draw with constants.
    fn simple_guards(&self, terms: &mut Terms, guards: &[Term]) -> Result<Option<Term>> {
        let subject = |&guard| {
            let (atom, _) = terms.polarity(guard);
            match (terms.op(atom), terms.operands(atom)) {
                (Op::Coin(_), _) => Some(atom),
                (Op::Eq | Op::Ult | Op::Slt, &[draw, bound])
                    if terms.op(draw).is_draw() && terms.is_constant(bound) =>
                {
                    Some(draw)
                }
                _ => None,
            }
        };
        let is_simple = guards
            .iter()
            .all(|guard| subject(guard).is_some() && !terms.depends_on_inputs(*guard));
        if !self.optimisations.simple_guards || !is_simple || terms.draws_of(guards).len() != 1 {
            return Ok(None);
        }
        let (all, one) = (terms.and_all(guards.iter().copied()), terms.real_one());
        let shape = terms.depends_on_draws(all).then(|| Shape::of(terms, all));
        let Some((greatest, shape)) =
            shape.and_then(|shape| Some((shape.fixed_range(terms, 0)?, shape)))
        else {
            return self.enumerate(terms, all, one).map(Some);
        };
        let mut substitution = shape.substitution(&[0]);
        let classes = value_classes(terms, &shape, 0, greatest, self.budget, &mut 0)?;
        let satisfying = classes
            .into_iter()
            .filter(|(value, _)| substitution.apply(terms, value, &mut 0) == Term::TRUE);
        let count: BigUint = satisfying.map(|(_, count)| count).sum();
        Ok(Some(terms.real(Rational::new(
            count.into(),
            (BigUint::from(greatest) + 1u8).into(),
        ))))
    }

    fn shared_chance(&mut self, terms: &mut Terms, guards: Vec<Term>) -> Result<Term> {
        let (all, one) = (terms.and_all(guards), terms.real_one());
        let (atom, holds) = terms.polarity(all);
        if !self.shared.contains_key(&atom) {
            let chance = self.enumerate(terms, atom, one)?;
            self.shared.insert(atom, chance);
        }
        Ok(if holds {
            self.shared[&atom]
        } else {
            terms.sub(one, self.shared[&atom])
        })
    }

    /// The sum, over all joint values of the draws, of their probability times `value` where `condition` holds.
    fn enumerate(&self, terms: &mut Terms, condition: Term, value: Term) -> Result<Term> {
        let (zero, mut addends) = (terms.real_zero(), Vec::new());
        let mut pending = vec![[condition, value]];
        while let Some(roots @ [condition, value]) = pending.pop() {
            self.budget.check()?;
            let is_ready = |draw: &Term| {
                !terms
                    .operands(*draw)
                    .iter()
                    .any(|&operand| terms.depends_on_draws(operand))
            };
            let Some(draw) = terms.draws_of(&roots).into_iter().find(is_ready) else {
                addends.push(terms.ite(condition, value, zero));
                continue;
            };
            if terms.range(draw).span() >= MAX_VALUES {
                return Err(Error::Exhausted(Resource::Cases));
            }
            for outcome in terms.range(draw).values() {
                self.budget.check()?;
                let constant = terms.constant_like(draw, outcome);
                let [condition, value] =
                    terms.substitute(roots, TermMap::from_iter([(draw, constant)]));
                let chance = chance_of(terms, draw, constant);
                pending.extend(
                    (condition != Term::FALSE).then(|| [condition, terms.mul(chance, value)]),
                );
            }
        }
        Ok(self.total(terms, addends))
    }

    fn total(&self, terms: &mut Terms, mut addends: Vec<Term>) -> Term {
        let (constants, mut varying): (Vec<_>, Vec<_>) = addends
            .iter()
            .partition(|&&addend| terms.is_constant(addend));
        if self.optimisations.algebraic_simplification || varying.len() < 2 {
            addends.push(terms.real_zero());
            return terms.sum(&addends);
        }
        if !constants.is_empty() {
            varying.insert(0, terms.sum(&constants));
        }
        terms.verbatim(Op::Add, Sort::Real, &varying)
    }
}

fn chance_of(terms: &mut Terms, draw: Term, outcome: Term) -> Term {
    let (zero, one) = (terms.real_zero(), terms.real_one());
    if terms.sort(draw) == Sort::Bool {
        let heads = chance_of_heads(terms, draw);
        return if outcome == Term::TRUE {
            heads
        } else {
            terms.sub(one, heads)
        };
    }
    let (within, chance) = (
        terms.ule(outcome, terms.operands(draw)[0]),
        chance_of_each(terms, draw),
    );
    terms.ite(within, chance, zero)
}
