//! A mirror of one solver's assertion stack, so that a question sends only what is new.
//!
//! Questions along a path repeat their earlier conditions. Those stay on the stack, along with what
//! the solver has learnt from them, and only the last condition is always sent and popped.

use super::printer::{self, Numbering};
use super::{Constant, Logic, Query};
use crate::term::{Term, TermSet, Terms};

/// All the questions must come from one store of terms.
pub struct AssertionStack {
    /// What the solver was started for. A wider logic needs a new solver.
    reals: bool,
    nonlinear: bool,
    frames: Vec<Frame>,
    declared: TermSet,
}

struct Frame {
    /// `None` for a frame that is not to be reused.
    conjuncts: Option<Vec<Term>>,
    declared: Vec<Term>,
}

impl AssertionStack {
    /// An empty stack, under `QF_BV` if that admits `roots`, and the query that asserts nothing.
    pub fn admitting(terms: &Terms, roots: &[Term]) -> (Self, Query) {
        let logic = Logic::of(terms, &terms.postorder(roots));
        let stack = Self {
            reals: logic.has_reals(),
            nonlinear: logic.is_nonlinear(),
            frames: Vec::new(),
            declared: TermSet::default(),
        };
        let nothing = stack.query(String::new(), Vec::new());
        (stack, nothing)
    }

    /// The commands that leave exactly `assertions` on the stack, with a constant for each of
    /// `wanted`. `None` if the stack's logic does not admit them; the stack is then spoilt.
    pub fn ask(&mut self, terms: &Terms, assertions: &[Term], wanted: &[Term]) -> Option<Query> {
        let (earlier, last) = assertions.split_at(assertions.len().saturating_sub(1));
        let mut commands = self.pop_all_but(earlier);
        let kept = self.frames.iter().flat_map(|frame| &frame.conjuncts);
        let kept: TermSet = kept.flatten().copied().collect();
        let new = Vec::from_iter(earlier.iter().copied().filter(|term| !kept.contains(term)));
        if !new.is_empty() {
            commands += &self.push(terms, &new, &[], true)?.0;
        }
        let (question, wanted) = self.push(terms, last, wanted, false)?;
        Some(self.query(commands + &question, wanted))
    }

    fn query(&self, commands: String, wanted: Vec<Constant>) -> Query {
        Query {
            logic: if self.reals { "ALL" } else { "QF_BV" }.to_owned(),
            nonlinear: self.nonlinear,
            commands: commands.into(),
            wanted: wanted.into(),
        }
    }

    fn pop_all_but(&mut self, holding: &[Term]) -> String {
        let holding = TermSet::from_iter(holding.iter().copied());
        let all_hold = |conjuncts: &Vec<Term>| conjuncts.iter().all(|term| holding.contains(term));
        let stays = |frame: &&Frame| frame.conjuncts.as_ref().is_some_and(all_hold);
        let staying = self.frames.iter().take_while(stays).count();
        let popped = self.frames.split_off(staying);
        for term in popped.iter().flat_map(|frame| &frame.declared) {
            self.declared.remove(term);
        }
        "(pop 1)\n".repeat(popped.len())
    }

    fn push(
        &mut self,
        terms: &Terms,
        conjuncts: &[Term],
        wanted: &[Term],
        reusable: bool,
    ) -> Option<(String, Vec<Constant>)> {
        let formula = printer::print(terms, conjuncts, wanted, Numbering::ById);
        if formula.logic.has_reals() && !self.reals
            || formula.logic.is_nonlinear() && !self.nonlinear
        {
            return None;
        }
        let mut commands = "(push 1)\n".to_owned();
        let mut declared = Vec::new();
        for (term, constant) in &formula.declared {
            if self.declared.insert(*term) {
                commands += &constant.declaration();
                declared.push(*term);
            }
        }
        self.frames.push(Frame {
            conjuncts: reusable.then(|| conjuncts.to_vec()),
            declared,
        });
        let wanted = wanted.iter().map(|&term| formula.constant(term).clone());
        Some((commands + &formula.assertion, wanted.collect()))
    }
}
