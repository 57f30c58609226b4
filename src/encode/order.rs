//! Inputs that are only moved about and compared with each other. Only their order matters, so they
//! can be reals for a solver, or ranks for enumeration.

use super::{Formulation, Style};
use crate::term::{Op, Sort, Term, TermMap, TermSet, Terms, mask};

pub struct ComparedInputs {
    /// The goal, less its conjuncts that bound one of these inputs by a constant.
    pub goal: Term,
    pub inputs: Vec<Term>,

    /// Whether nothing was left out of the goal, and every order is possible.
    complete: bool,
}

impl ComparedInputs {
    pub fn of(terms: &mut Terms, goal: Term) -> Option<Self> {
        let bounded = |conjunct| match terms.operands(terms.polarity(conjunct).0) {
            &[input, bound] if terms.as_bits(bound).is_some() => Some(input),
            _ => None,
        };
        let conjuncts = terms.conjuncts(goal);
        let is_bound = |&&conjunct: &&Term| {
            bounded(conjunct).is_some_and(|input| matches!(terms.op(input), Op::Input(_)))
        };
        let others: Vec<_> = conjuncts
            .iter()
            .filter(|conjunct| !is_bound(conjunct))
            .copied()
            .collect();
        let carriers = [true, false]
            .map(|signed| carriers(terms, &others, signed))
            .into_iter()
            .max_by_key(TermSet::len)?;
        let kept: Vec<_> = conjuncts
            .iter()
            .copied()
            .filter(|&part| bounded(part).is_none_or(|input| !carriers.contains(&input)))
            .collect();
        let mut inputs: Vec<_> = carriers
            .iter()
            .copied()
            .filter(|&term| terms.operands(term).is_empty())
            .collect();
        inputs.sort_unstable();
        let roomy = inputs
            .iter()
            .all(|&input| inputs.len() as u128 - 1 <= mask(terms.width(input)) >> 1);
        let complete = roomy && kept.len() == conjuncts.len();
        (inputs.len() > 1).then(|| Self {
            goal: terms.and_all(kept),
            inputs,
            complete,
        })
    }

    /// `assertion`, an encoding of the goal that keeps its comparisons, over real variables.
    pub(super) fn as_reals(&self, terms: &mut Terms, assertion: Term) -> Formulation {
        let mut done = TermMap::default();
        for &input in &self.inputs {
            let name = terms.name(input).to_owned();
            done.insert(input, terms.input(&name, Sort::Real));
        }
        let ranked = self
            .inputs
            .iter()
            .map(|input| (*input, done[input]))
            .collect();
        for term in terms.postorder_within(&[assertion], |term| {
            self.inputs.binary_search(&term).is_err()
        }) {
            let operands = terms.mapped_operands(term, &done);
            let is_ranked = operands
                .last()
                .is_some_and(|&last| terms.sort(last) == Sort::Real);
            let result = match terms.op(term) {
                Op::ZeroExtend | Op::SignExtend if is_ranked => operands[0],
                Op::Ult | Op::Slt if is_ranked => terms.less(operands[0], operands[1]),
                _ if operands[..] == *terms.operands(term) => term,
                op => terms.verbatim(
                    op,
                    if op == Op::Ite {
                        terms.sort(operands[1])
                    } else {
                        terms.sort(term)
                    },
                    &operands,
                ),
            };
            done.insert(term, result);
        }
        Formulation {
            name: Style::Order.name(),
            assertion: done[&assertion],
            complete: self.complete,
            ranked,
        }
    }
}

/// The greatest set of inputs, choices and extensions whose members are used only by each other
/// and by comparisons among them, all in one signedness.
fn carriers(terms: &Terms, roots: &[Term], signed: bool) -> TermSet {
    let (order, extension) = if signed {
        (Op::Slt, Op::SignExtend)
    } else {
        (Op::Ult, Op::ZeroExtend)
    };
    let (mut candidates, mut spoilt) = (TermSet::default(), Vec::new());
    let mut links: TermMap<Vec<Term>> = TermMap::default();
    for term in terms.postorder(roots) {
        let (op, operands) = (terms.op(term), terms.operands(term));
        let carries = matches!(terms.sort(term), Sort::Bits(_))
            && (matches!(op, Op::Input(_) | Op::Ite) || op == extension);
        let linked = match (op, operands) {
            (Op::Ite, &[_, a, b]) if carries => vec![(term, a), (term, b)],
            (_, &[inner]) if carries => vec![(term, inner)],
            (_, &[a, b]) if op == order || op == Op::Eq => vec![(a, b)],
            _ => {
                spoilt.extend(operands);
                Vec::new()
            }
        };
        for (a, b) in linked {
            links.entry(a).or_default().push(b);
            links.entry(b).or_default().push(a);
        }
        if carries {
            drop(candidates.insert(term))
        } else {
            spoilt.push(term)
        }
    }
    while let Some(term) = spoilt.pop() {
        candidates.remove(&term);
        spoilt.extend(links.remove(&term).unwrap_or_default());
    }
    candidates
}
