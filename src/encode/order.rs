//! Inputs that are only moved about and compared, with each other or with constants. Only their
//! order matters, so they can be reals for a solver, or ranks for enumeration.

use std::collections::{BTreeMap, BTreeSet};

use super::{Formulation, Style};
use crate::term::{Op, Range, Sort, Term, TermMap, TermSet, Terms, to_signed};

/// Wider inputs are not ranked, so that every value is an `i128`.
const MAX_WIDTH: u32 = 64;

#[derive(Clone, Debug)]
pub struct ComparedInputs {
    /// The goal. If constants occur only in conjuncts that bound one input, those are left out.
    pub goal: Term,
    pub inputs: Vec<Term>,
    /// What the inputs are compared with, in order.
    pub constants: Vec<i128>,
    signed: bool,
    /// The least and the greatest value that every input can take.
    limits: (i128, i128),
    /// Whether each order of the inputs is possible, and settles the whole goal.
    complete: bool,
}

impl ComparedInputs {
    pub fn of(terms: &mut Terms, goal: Term) -> Option<Self> {
        let conjuncts = terms.conjuncts(goal);
        let whole = [true, false].map(|signed| Self::within(terms, goal, signed));
        let whole = whole
            .into_iter()
            .flatten()
            .max_by_key(|compared| compared.inputs.len())?;
        let is_bound = |&conjunct: &Term| match terms.operands(terms.polarity(conjunct).0) {
            &[input, bound] => terms.is_constant(bound) && whole.inputs.contains(&input),
            _ => false,
        };
        let kept: Vec<_> = conjuncts
            .iter()
            .copied()
            .filter(|conjunct| !is_bound(conjunct))
            .collect();
        if kept.len() == conjuncts.len() {
            return Some(whole);
        }
        let unbounded = terms.and_all(kept);
        let unbounded = Self::within(terms, unbounded, whole.signed)
            .filter(|unbounded| unbounded.constants.is_empty());
        Some(unbounded.map_or(whole, |unbounded| Self {
            complete: false,
            ..unbounded
        }))
    }

    fn within(terms: &Terms, goal: Term, signed: bool) -> Option<Self> {
        let (inputs, constants) = compared_leaves(terms, goal, signed);
        let number = |bits, width| {
            if signed {
                to_signed(bits, width)
            } else {
                bits as i128
            }
        };
        let constants: BTreeSet<_> = constants
            .into_iter()
            .filter_map(|constant| Some(number(terms.as_bits(constant)?, terms.width(constant))))
            .collect();
        let widths: BTreeSet<_> = inputs.iter().map(|&input| terms.width(input)).collect();
        let all = Range::full(*widths.first()?);
        let limits = if signed {
            all.signed()
        } else {
            (0, all.span() as i128)
        };
        let fits = match constants.first().zip(constants.last()) {
            Some((&least, &greatest)) => {
                widths.len() == 1 && limits.0 <= least && greatest <= limits.1
            }
            None => inputs.len() as i128 - 1 <= limits.1,
        };
        (fits && inputs.len() > 1).then(|| Self {
            goal,
            complete: constants.is_empty(),
            inputs,
            constants: Vec::from_iter(constants),
            signed,
            limits,
        })
    }

    /// Values for the inputs in a given order. `positions` are those of the inputs, then of the
    /// constants. `None` if no values lie so.
    pub fn realise<P: Ord>(&self, positions: &[P]) -> Option<Vec<u128>> {
        let (of_inputs, of_constants) = positions.split_at(self.inputs.len());
        if !of_constants.is_sorted_by(|a, b| a < b) {
            return None;
        }
        let mut values: BTreeMap<&P, Option<i128>> =
            of_inputs.iter().map(|position| (position, None)).collect();
        values.extend(
            of_constants
                .iter()
                .zip(self.constants.iter().copied().map(Some)),
        );
        let before_first = values.values().take_while(|value| value.is_none()).count() as i128;
        let mut next = self
            .constants
            .first()
            .map_or(0, |first| first - before_first);
        for value in values.values_mut() {
            let taken = *value.get_or_insert(next);
            if taken < next.max(self.limits.0) || taken > self.limits.1 {
                return None;
            }
            next = taken + 1;
        }
        of_inputs
            .iter()
            .map(|position| Some(values[position]? as u128))
            .collect()
    }

    /// `assertion`, an encoding of the goal that keeps its comparisons, over real variables.
    pub(super) fn over_reals(self, terms: &mut Terms, assertion: Term) -> Option<Formulation> {
        let mut done = TermMap::default();
        for &input in &self.inputs {
            let name = terms.name(input).to_owned();
            done.insert(input, terms.input(&name, Sort::Real));
        }
        let variables = self.inputs.iter().map(|input| done[input]).collect();
        for term in terms.postorder_within(&[assertion], |term| {
            self.inputs.binary_search(&term).is_err()
        }) {
            let (op, mut operands) = (terms.op(term), terms.mapped_operands(term, &done));
            let mut pairs = operands.iter().zip(terms.operands(term));
            let is_ranked = pairs.any(|(&new, &old)| terms.sort(new) != terms.sort(old));
            for operand in operands.iter_mut().filter(|_| is_ranked) {
                if let Sort::Bits(_) = terms.sort(*operand) {
                    *operand = if self.signed {
                        terms.signed_real(*operand)
                    } else {
                        terms.unsigned_real(*operand)
                    };
                }
            }
            let result = match op {
                _ if operands[..] == *terms.operands(term) => term,
                _ if !is_ranked => terms.verbatim(op, terms.sort(term), &operands),
                Op::Ite | Op::Eq => terms.apply(op, Sort::Real, &operands),
                _ if op == order(self.signed) => terms.less(operands[0], operands[1]),
                _ if op == extension(self.signed) => operands[0],
                _ => return None,
            };
            done.insert(term, result);
        }
        Some(Formulation {
            name: Style::Order.name(),
            assertion: done[&assertion],
            complete: self.complete,
            ranked: Some((self, variables)),
        })
    }
}

fn order(signed: bool) -> Op {
    if signed { Op::Slt } else { Op::Ult }
}

fn extension(signed: bool) -> Op {
    if signed {
        Op::SignExtend
    } else {
        Op::ZeroExtend
    }
}

/// The inputs, in order of id, that only pass through choices and extensions into comparisons of
/// one signedness with each other or with constants; and those constants.
fn compared_leaves(terms: &Terms, goal: Term, signed: bool) -> (Vec<Term>, Vec<Term>) {
    let (mut inputs, mut spoilt) = (Vec::new(), TermSet::default());
    let mut links: TermMap<Vec<Term>> = TermMap::default();
    for term in terms.postorder(&[goal]) {
        let (op, operands) = (terms.op(term), terms.operands(term));
        let is_integer = matches!(terms.sort(term), Sort::Bits(..=MAX_WIDTH));
        let carries = is_integer
            && (matches!(op, Op::Input(_) | Op::Ite | Op::Constant) || op == extension(signed));
        let linked = match (op, operands) {
            (Op::Ite, &[_, a, b]) if carries => vec![(term, a), (term, b)],
            (_, &[inner]) if carries => vec![(term, inner)],
            (_, &[a, b]) if op == order(signed) || op == Op::Eq => vec![(a, b)],
            _ => {
                spoilt.extend(operands);
                Vec::new()
            }
        };
        for (a, b) in linked {
            links.entry(a).or_default().push(b);
            links.entry(b).or_default().push(a);
        }
        spoilt.extend((!carries).then_some(term));
        inputs.extend((carries && op.is_variable()).then_some(term));
    }
    let (mut ranked, mut constants) = (Vec::new(), Vec::new());
    for input in inputs {
        let (mut component, mut met, mut pending) = (Vec::new(), Vec::new(), vec![input]);
        while let Some(term) = pending.pop() {
            if terms.is_constant(term) {
                met.push(term);
            } else if let Some(neighbours) = links.remove(&term) {
                component.push(term);
                pending.extend(neighbours);
            }
        }
        if !component.iter().any(|term| spoilt.contains(term)) {
            ranked.extend(
                component
                    .into_iter()
                    .filter(|&term| terms.op(term).is_variable()),
            );
            constants.extend(met);
        }
    }
    ranked.sort_unstable();
    (ranked, constants)
}
