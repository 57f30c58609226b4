//! Traversals, each with a stack of its own.

use super::store::Operands;
use super::{Op, Term, TermMap, TermSet, Terms, Value};

/// What a pass does at each node of a DAG.
pub trait Rewrite {
    /// The result for `term`, `depth` levels below the root, if its operands need no visit.
    fn before(&mut self, terms: &mut Terms, term: Term, depth: usize) -> Option<Term>;

    /// The result for `term`, given those for its operands.
    fn after(&mut self, terms: &mut Terms, term: Term, operands: &[Term]) -> Term {
        terms.rebuild(term, operands)
    }
}

impl<F: FnMut(&mut Terms, Term) -> Option<Term>> Rewrite for F {
    fn before(&mut self, terms: &mut Terms, term: Term, _: usize) -> Option<Term> {
        self(terms, term)
    }
}

impl Terms {
    /// Rewrites `root` from the leaves up. `done` holds the results so far, and may be seeded.
    /// Operands that turn out not to matter, such as the untaken side of an `ite`, are not visited.
    pub fn rewrite(
        &mut self,
        root: Term,
        done: &mut TermMap<Term>,
        pass: &mut impl Rewrite,
    ) -> Term {
        // Each open node, with the place in `results` where those of its operands begin.
        let mut open: Vec<(Term, usize)> = Vec::new();
        let mut results: Vec<Term> = Vec::new();
        let mut next = root;
        loop {
            let known = done.get(&next).copied();
            match known.or_else(|| pass.before(self, next, open.len())) {
                Some(result) => results.push(result),
                None => open.push((next, results.len())),
            }
            next = loop {
                let Some(&(term, start)) = open.last() else {
                    return results[0];
                };
                let result = match self.next_step(term, &results[start..]) {
                    Step::Visit(operand) => break operand,
                    Step::Become(result) => result,
                    Step::Build => pass.after(self, term, &results[start..]),
                };
                open.pop();
                results.truncate(start);
                results.push(result);
                done.insert(term, result);
            };
        }
    }

    fn next_step(&self, term: Term, results: &[Term]) -> Step {
        let operands = self.operands(term);
        match (self.op(term), results) {
            (Op::Ite, [Term::FALSE]) => Step::Visit(operands[2]),
            (Op::Ite, &[Term::FALSE | Term::TRUE, taken]) => Step::Become(taken),
            (Op::And, [.., Term::FALSE]) => Step::Become(Term::FALSE),
            _ => operands
                .get(results.len())
                .map_or(Step::Build, |&next| Step::Visit(next)),
        }
    }

    /// Replaces terms throughout `roots`.
    pub fn substitute_all(&mut self, roots: &[Term], mut replacements: TermMap<Term>) -> Vec<Term> {
        let oldest = replacements.keys().min().copied();
        let mut unaffected =
            |_: &mut Self, term| oldest.is_none_or(|oldest| term < oldest).then_some(term);
        roots
            .iter()
            .map(|&root| self.rewrite(root, &mut replacements, &mut unaffected))
            .collect()
    }

    pub fn substitute<const N: usize>(
        &mut self,
        roots: [Term; N],
        replacements: TermMap<Term>,
    ) -> [Term; N] {
        let results = self.substitute_all(&roots, replacements);
        std::array::from_fn(|index| results[index])
    }

    /// `roots` with a constant for every input; 0 for those that `assignment` leaves out.
    pub fn instantiate(&mut self, roots: &[Term], assignment: &TermMap<Value>) -> Vec<Term> {
        let mut done = TermMap::default();
        let mut constant = |terms: &mut Self, term| match (terms.op(term), terms.sort(term)) {
            (Op::Input(_), sort) => Some(terms.constant(
                sort,
                assignment.get(&term).cloned().unwrap_or(Value::of(sort, 0)),
            )),
            _ => (!terms.depends_on_inputs(term)).then_some(term),
        };
        roots
            .iter()
            .map(|&root| self.rewrite(root, &mut done, &mut constant))
            .collect()
    }

    /// Every node under `roots`, once, with operands before their parents.
    pub fn postorder(&self, roots: &[Term]) -> Vec<Term> {
        self.postorder_within(roots, |_| true)
    }

    /// As [`Terms::postorder`], leaving out each node that is not `wanted`, and what lies only below such nodes.
    pub fn postorder_within(&self, roots: &[Term], wanted: impl Fn(Term) -> bool) -> Vec<Term> {
        let mut seen = TermSet::default();
        let mut order = Vec::new();
        let mut pending: Vec<(Term, bool)> =
            roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, expanded)) = pending.pop() {
            if expanded {
                order.push(term);
            } else if wanted(term) && seen.insert(term) {
                pending.push((term, true));
                pending.extend(
                    self.operands(term)
                        .iter()
                        .rev()
                        .map(|&operand| (operand, false)),
                );
            }
        }
        order
    }

    /// The inputs under `roots`, oldest first.
    pub fn inputs_of(&self, roots: &[Term]) -> Vec<Term> {
        self.leaves(roots, Self::depends_on_inputs, |op| {
            matches!(op, Op::Input(_))
        })
    }

    /// The draws under `roots`, oldest first.
    pub fn draws_of(&self, roots: &[Term]) -> Vec<Term> {
        self.leaves(roots, Self::depends_on_draws, Op::is_draw)
    }

    /// The undefined values under `roots`, oldest first.
    pub fn undefined_of(&self, roots: &[Term]) -> Vec<Term> {
        self.leaves(roots, Self::depends_on_undefined, |op| {
            matches!(op, Op::Undefined(_))
        })
    }

    fn leaves(
        &self,
        roots: &[Term],
        above: fn(&Self, Term) -> bool,
        wanted: fn(Op) -> bool,
    ) -> Vec<Term> {
        let mut found = self.postorder_within(roots, |term| above(self, term));
        found.retain(|&term| wanted(self.op(term)));
        found.sort_unstable_by_key(|&term| (self.op(term).serial(), term));
        found
    }

    /// The results for the operands of `term`, all of which `done` holds.
    pub fn mapped_operands(&self, term: Term, done: &TermMap<Term>) -> Operands {
        self.operands(term)
            .iter()
            .map(|operand| done[operand])
            .collect()
    }
}

enum Step {
    Visit(Term),
    Become(Term),
    Build,
}
