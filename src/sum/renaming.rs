//! Problems that are the same but for the names of their inputs are summed once. If their inputs
//! are known to differ, and the sum is the same in every order of these, it is kept as a number.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::expansion::Order;
use super::plan::{Plan, Planner};
use super::shape::Shape;
use crate::error::Result;
use crate::term::{Evaluator, Facts, Op, Sort, Term, TermMap, TermSet, Terms, Value, WeakOrders};

/// A smaller problem is as quickly summed as renamed.
const MIN_SIZE: usize = 16;
/// With more inputs, it is rare to meet the same problem again, and there are too many orders.
const MAX_INPUTS: usize = 10;

#[derive(Default)]
pub struct Names {
    /// What is known of the program's inputs.
    pub facts: Facts,
    /// The standard input of each sort for each place, among those that differ or those that need not.
    standard: FxHashMap<(Sort, usize, bool), Term>,
    /// The standard inputs that stand for values which all differ.
    distinct: TermSet,
    /// The problems in standard inputs, each with what is left of its sum once that has been looked at.
    renamed: TermMap<Option<Term>>,
}

impl Names {
    fn all_differ(&self, terms: &mut Terms, inputs: &[Term]) -> bool {
        let mut pairs = (0..inputs.len()).flat_map(|place| {
            inputs[..place]
                .iter()
                .map(move |&other| (inputs[place], other))
        });
        inputs.iter().all(|input| self.distinct.contains(input))
            || pairs.all(|(a, b)| {
                let same = (terms.sort(a) == terms.sort(b)).then(|| terms.eq(a, b));
                same.and_then(|same| self.facts.decide(terms, same)) == Some(false)
            })
    }
}

impl Planner<'_> {
    /// Numbers the inputs in the order that the problem meets them.
    pub(super) fn by_renaming(&mut self, shape: &Shape) -> Option<Plan> {
        let (terms, names, root) = (&mut *self.terms, &mut self.summation.names, shape.root());
        if self.order != Order::Forward
            || shape.nodes.len() < MIN_SIZE
            || names.renamed.contains_key(&root)
        {
            return None;
        }
        let mut inputs = terms.postorder_within(&[root], |term| terms.depends_on_inputs(term));
        *self.work += 2 * inputs.len() as u64;
        inputs.retain(|&term| matches!(terms.op(term), Op::Input(_)));
        if !(2..=MAX_INPUTS).contains(&inputs.len()) {
            return None;
        }
        let differ = names.all_differ(terms, &inputs);
        let standard = |(place, &input): (usize, &Term)| {
            let sort = terms.sort(input);
            (
                input,
                *names
                    .standard
                    .entry((sort, place, differ))
                    .or_insert_with(|| terms.input("standard", sort)),
            )
        };
        let there: TermMap<Term> = inputs.iter().enumerate().map(standard).collect();
        names.distinct.extend(there.values().filter(|_| differ));
        let back = there
            .iter()
            .map(|(&input, &standard)| (standard, input))
            .collect();
        let [renamed] = terms.substitute([root], there);
        names.renamed.entry(renamed).or_default();
        (renamed != root).then(|| Plan::Renamed(back, [smallvec![renamed]]))
    }

    /// The `sum` of the problem `renamed`, with its inputs changed `back`.
    pub(super) fn rename_back(
        &mut self,
        renamed: Term,
        sum: Term,
        back: TermMap<Term>,
    ) -> Result<Term> {
        let sum = match self.summation.names.renamed[&renamed] {
            Some(looked_at) => looked_at,
            None => self
                .same_in_every_order(sum)?
                .map_or(sum, |value| self.terms.constant(Sort::Real, value)),
        };
        self.summation.names.renamed.insert(renamed, Some(sum));
        Ok(self.terms.substitute([sum], back)[0])
    }

    fn same_in_every_order(&mut self, sum: Term) -> Result<Option<Value>> {
        let (terms, inputs) = (&*self.terms, self.terms.inputs_of(&[sum]));
        let is_ranked = |input: &Term| {
            self.summation.names.distinct.contains(input) && terms.width(*input) >= 8
        };
        let compares_inputs_by = |order| {
            terms.postorder(&[sum]).into_iter().all(|node| {
                match terms
                    .operands(node)
                    .iter()
                    .filter(|operand| inputs.contains(operand))
                    .count()
                {
                    0 => true,
                    count => count == 2 && (terms.op(node) == order || terms.op(node) == Op::Eq),
                }
            })
        };
        if inputs.is_empty()
            || !inputs.iter().all(is_ranked)
            || ![Op::Slt, Op::Ult].into_iter().any(compares_inputs_by)
        {
            return Ok(None);
        }
        let (mut evaluator, mut orders, mut common) = (
            Evaluator::new(terms, &[sum]),
            WeakOrders::new(inputs.len(), false),
            None,
        );
        while let Some((ranks, _)) = orders.advance() {
            self.budget.check()?;
            evaluator.reset();
            let rank = |input, _: &[u128]| {
                Value::Bits(
                    ranks[inputs.iter().take_while(|&&other| other != input).count()] as u128,
                )
            };
            let value = evaluator.value(sum, rank);
            if common.get_or_insert_with(|| value.clone()) != value {
                return Ok(None);
            }
        }
        Ok(common)
    }
}
