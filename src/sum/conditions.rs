//! Settles conditions on the inputs, so that problems which differ only in how they came by the
//! same data become one.

use smallvec::smallvec;

use super::expansion::Order;
use super::plan::{Plan, Planner};
use super::selection;
use super::shape::Shape;
use crate::term::{Op, Rewrite, Sort, Term, TermMap, Terms};

/// How many conditions to settle before the problem is rebuilt. Rebuilding skips the branches that
/// they rule out, so it pays to settle several at once; but only rebuilt problems meet in the memo.
const BATCH: usize = 10;
/// The values of an input of so many bits may be tried one by one.
const MAX_LISTED_WIDTH: u32 = 8;

impl Planner<'_> {
    pub(super) fn by_conditions(&mut self, shape: &Shape) -> Option<Plan> {
        let terms = &*self.terms;
        let mut operands = shape
            .nodes
            .iter()
            .flat_map(|node| terms.operands(node.term));
        let is_open =
            |&term: &Term| !terms.depends_on_draws(term) && terms.depends_on_conditions(term);
        if self.order == Order::Forward
            && operands.any(is_open)
            && let Some(plan) = self.decision_tree(shape.root())
        {
            return Some(plan);
        }
        let [condition, then, otherwise] = self.terms.matches(shape.root(), Op::Ite)?;
        let tree = vec![Some(condition), None, None];
        (!self.terms.depends_on_draws(condition))
            .then(|| Plan::Tree(tree, vec![smallvec![then], smallvec![otherwise]]))
    }

    /// Splits on the values of the narrow input that `condition` is about, if many conditions are.
    /// Taken one by one, those would be settled in ways that no value allows.
    fn by_input_values(&mut self, root: Term, condition: Term) -> Option<Plan> {
        let terms = &mut *self.terms;
        let [input] = terms.inputs_of(&[condition])[..] else {
            return None;
        };
        let nodes = (terms.width(input) <= MAX_LISTED_WIDTH)
            .then(|| terms.postorder_within(&[root], |term| terms.depends_on_inputs(term)))?;
        let about_it = nodes.iter().filter(|&&node| {
            is_basic_condition(terms, node) && terms.inputs_of(&[node]) == [input]
        });
        if about_it.take(BATCH).count() <= terms.width(input) as usize {
            return None;
        }
        let (mut tree, mut leaves) = (Vec::new(), Vec::new());
        for value in terms.range(input).values() {
            *self.work += nodes.len() as u64;
            let constant = terms.constant_like(input, value);
            tree.extend([Some(terms.eq(input, constant)), None]);
            leaves.push(smallvec![
                terms.substitute([root], TermMap::from_iter([(input, constant)]))[0]
            ]);
        }
        // The last value needs no test.
        tree.swap_remove(tree.len() - 2);
        Some(Plan::Tree(tree, leaves))
    }

    /// Splits on conditions in the order that `root` needs them; `None` if it needs none.
    fn decision_tree(&mut self, root: Term) -> Option<Plan> {
        let (mut tree, mut leaves) = (Vec::new(), Vec::new());
        let (mut pending, mut done) = (vec![Vec::new()], TermMap::default());
        while let Some(settled) = pending.pop() {
            let mut pass = Settle {
                settled: &settled,
                needed: None,
                work: self.work,
            };
            done.clear();
            let rest = self.terms.rewrite(root, &mut done, &mut pass);
            let needed = pass.needed;
            if settled.is_empty()
                && let Some(plan) =
                    needed.and_then(|condition| self.by_input_values(root, condition))
            {
                return Some(plan);
            }
            tree.push(needed);
            match needed {
                Some(condition) => pending.extend(
                    [false, true].map(|holds| [&settled[..], &[(condition, holds)]].concat()),
                ),
                None => leaves.push(smallvec![rest]),
            }
        }
        (leaves.len() > 1).then_some(Plan::Tree(tree, leaves))
    }
}

/// Rebuilds a problem under some settled conditions, but gives up at the first that is not settled.
struct Settle<'a> {
    settled: &'a [(Term, bool)],
    needed: Option<Term>,
    work: &'a mut u64,
}

impl Rewrite for Settle<'_> {
    fn before(&mut self, terms: &mut Terms, term: Term, _: usize) -> Option<Term> {
        *self.work += 1;
        (self.needed.is_some() || !terms.depends_on_conditions(term)).then_some(term)
    }

    fn after(&mut self, terms: &mut Terms, term: Term, operands: &[Term]) -> Term {
        if self.needed.is_some() {
            return term;
        }
        let rebuilt = terms.rebuild(term, operands);
        let rebuilt = selection::flatten(terms, rebuilt).unwrap_or(rebuilt);
        let (atom, positive) = terms.polarity(rebuilt);
        if terms.sort(atom) != Sort::Bool || terms.depends_on_draws(atom) || terms.is_constant(atom)
        {
            return rebuilt;
        } else if let Some(&(_, holds)) = self
            .settled
            .iter()
            .find(|&&(condition, _)| condition == atom)
        {
            return terms.bool(holds == positive);
        }
        self.needed =
            (is_basic_condition(terms, atom) && self.settled.len() < BATCH).then_some(atom);
        rebuilt
    }
}

/// Whether `term` is a condition on the inputs that holds no other.
fn is_basic_condition(terms: &Terms, term: Term) -> bool {
    let is_innermost = !terms
        .operands(term)
        .iter()
        .any(|&inner| terms.depends_on_conditions(inner));
    terms.sort(term) == Sort::Bool && !terms.depends_on_draws(term) && is_innermost
}
