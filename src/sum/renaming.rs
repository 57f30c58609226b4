//! Problems that are the same but for the names of their inputs are summed once.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::expansion::Order;
use super::plan::{Plan, Planner};
use super::shape::Shape;
use crate::term::{Op, Sort, Term, TermMap, TermSet};

/// A smaller problem is as quickly summed as renamed.
const MIN_SIZE: usize = 16;
/// With more inputs, it is rare to meet the same problem again.
const MAX_INPUTS: usize = 12;

#[derive(Default)]
pub struct Names {
    /// The standard input of each sort for each place.
    standard: FxHashMap<(Sort, usize), Term>,
    /// The problems that are written in standard inputs.
    renamed: TermSet,
}

impl Planner<'_> {
    /// Numbers the inputs in the order that the problem meets them.
    pub(super) fn by_renaming(&mut self, shape: &Shape) -> Option<Plan> {
        let (terms, names, root) = (&mut *self.terms, &mut self.summation.names, shape.root());
        if self.order != Order::Forward
            || shape.nodes.len() < MIN_SIZE
            || names.renamed.contains(&root)
        {
            return None;
        }
        let mut inputs = terms.postorder_within(&[root], |term| terms.depends_on_inputs(term));
        *self.work += 2 * inputs.len() as u64;
        inputs.retain(|&term| matches!(terms.op(term), Op::Input(_)));
        if !(2..=MAX_INPUTS).contains(&inputs.len()) {
            return None;
        }
        let standard = |(place, &input): (usize, &Term)| {
            let sort = terms.sort(input);
            (
                input,
                *names
                    .standard
                    .entry((sort, place))
                    .or_insert_with(|| terms.input("standard", sort)),
            )
        };
        let there: TermMap<Term> = inputs.iter().enumerate().map(standard).collect();
        let back = there
            .iter()
            .map(|(&input, &standard)| (standard, input))
            .collect();
        let [renamed] = terms.substitute([root], there);
        names.renamed.insert(renamed);
        (renamed != root).then(|| Plan::Renamed(back, [smallvec![renamed]]))
    }
}
