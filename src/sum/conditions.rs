//! Settles conditions on the inputs, so that problems which differ only in how they came by the
//! same data become one.

use smallvec::smallvec;

use super::expansion::Order;
use super::plan::{Plan, Planner};
use super::shape::Shape;
use crate::term::{Op, Term, TermMap, Terms};

/// How many conditions to settle before the problem is rebuilt. Rebuilding skips the branches that
/// they rule out, so it pays to settle several at once; but only rebuilt problems meet in the memo.
const BATCH: usize = 10;

impl Planner<'_> {
    pub(super) fn by_conditions(&mut self, shape: &Shape) -> Option<Plan> {
        let terms = &mut *self.terms;
        let operands = shape
            .nodes
            .iter()
            .flat_map(|node| terms.operands(node.term));
        let is_open =
            |&term: &Term| !terms.depends_on_draws(term) && terms.depends_on_conditions(term);
        let mut open: Vec<_> = operands.copied().filter(is_open).collect();
        if self.order == Order::Forward && shape.draws.len() > 1 && !open.is_empty() {
            open.sort_unstable();
            open.dedup();
            return Some(self.decision_tree(shape.root(), &open));
        }
        let [condition, then, otherwise] = terms.matches(shape.root(), Op::Ite)?;
        let tree = vec![Some(condition), None, None];
        (!terms.depends_on_draws(condition))
            .then(|| Plan::Tree(tree, vec![smallvec![then], smallvec![otherwise]]))
    }

    /// Splits on the conditions within `open`, the parts of `root` that are free of draws.
    fn decision_tree(&mut self, root: Term, open: &[Term]) -> Plan {
        let (mut tree, mut leaves) = (Vec::new(), Vec::new());
        let mut pending = vec![(open.to_vec(), 0)];
        while let Some((current, depth)) = pending.pop() {
            *self.work += current.len() as u64;
            let condition = first_condition(self.terms, &current).filter(|_| depth < BATCH);
            tree.push(condition);
            match condition {
                Some(condition) => pending.extend([Term::FALSE, Term::TRUE].map(|value| {
                    (
                        self.terms
                            .substitute_all(&current, TermMap::from_iter([(condition, value)])),
                        depth + 1,
                    )
                })),
                None => {
                    let mut done = open.iter().copied().zip(current).collect();
                    let mut unaffected = |terms: &mut Terms, term| {
                        *self.work += 1;
                        (!terms.depends_on_draws(term)).then_some(term)
                    };
                    leaves.push(smallvec![self.terms.rewrite(
                        root,
                        &mut done,
                        &mut unaffected
                    )]);
                }
            }
        }
        Plan::Tree(tree, leaves)
    }
}

/// The oldest condition within `parts` that holds no other.
fn first_condition(terms: &Terms, parts: &[Term]) -> Option<Term> {
    let mut condition = parts
        .iter()
        .copied()
        .filter(|&part| terms.depends_on_conditions(part))
        .min()?;
    while let Some(&inner) = terms
        .operands(condition)
        .iter()
        .find(|&&inner| terms.depends_on_conditions(inner))
    {
        condition = inner;
    }
    Some(condition)
}
