//! A wide draw in an equation that just one of its values can satisfy.
//!
//! The problem is summed as if the equation never held, and then corrected at that one value.

use smallvec::smallvec;

use super::expansion::chance_of_each;
use super::plan::{Plan, Planner};
use super::shape::Shape;
use crate::term::{Linear, Op, Sort, Term, TermMap, TermSet, Terms, odd_inverse};

impl Planner<'_> {
    pub(super) fn by_equation(&mut self, shape: &Shape, place: usize) -> Option<Plan> {
        let (terms, draw, root) = (&mut *self.terms, shape.nodes[place].term, shape.root());
        let affected: TermSet = shape.above(&[place]).map(|node| node.term).collect();
        let mut equations = shape
            .nodes
            .iter()
            .map(|node| node.term)
            .filter(|term| affected.contains(term));
        let (equation, solution, valid) = equations.find_map(|equation| {
            let (solution, valid) = solve(terms, equation, draw, &affected)?;
            Some((equation, solution, valid))
        })?;
        *self.work += 3 * shape.nodes.len() as u64;
        let [unmet] = terms.substitute([root], TermMap::from_iter([(equation, Term::FALSE)]));
        let at_solution = terms.substitute([root, unmet], TermMap::from_iter([(draw, solution)]));
        let (within, nothing) = (
            terms.ule(solution, terms.operands(draw)[0]),
            terms.constant_like(root, 0),
        );
        let possible = terms.and(valid, within);
        let [right, wrong] = at_solution.map(|value| terms.ite(possible, value, nothing));
        let chance = chance_of_each(terms, draw);
        Some(Plan::Sum(vec![
            smallvec![unmet],
            smallvec![chance, right],
            smallvec![terms.neg(chance), wrong],
        ]))
    }
}

/// The one value of `draw` that can satisfy `equation`, and the condition that it does.
fn solve(
    terms: &mut Terms,
    equation: Term,
    draw: Term,
    affected: &TermSet,
) -> Option<(Term, Term)> {
    let apart = |[a, b]: [Term; 2]| match (affected.contains(&a), affected.contains(&b)) {
        (true, false) => Some((a, b)),
        (false, true) => Some((b, a)),
        _ => None,
    };
    let (mut unknown, mut value) = apart(terms.matches(equation, Op::Eq)?)?;
    let mut valid = Term::TRUE;
    while unknown != draw {
        (unknown, value) = match (terms.op(unknown), terms.operands(unknown)) {
            (Op::BitXor, &[a, b]) => apart([a, b])
                .map(|(inner, other)| (inner, terms.binary(Op::BitXor, value, other)))?,
            (op @ (Op::ZeroExtend | Op::SignExtend), &[inner]) => {
                let narrow = terms.extract(value, 0, terms.width(inner));
                let restored = terms.apply(op, terms.sort(value), &[narrow]);
                let fits = terms.eq(restored, value);
                valid = terms.and(valid, fits);
                (inner, narrow)
            }
            _ if matches!(terms.sort(unknown), Sort::Bits(_))
                && terms.is_linear_combination(unknown) =>
            {
                let mut rest = Linear::opened(terms, unknown);
                let moved: Vec<_> = rest
                    .addends
                    .iter()
                    .filter(|addend| affected.contains(&addend.atom))
                    .collect();
                let [&addend] = moved[..] else { return None };
                rest.addends.retain(|other| other.atom != addend.atom);
                if addend.coefficient % 2 == 0 || terms.sort(addend.atom) == Sort::Bool {
                    return None;
                }
                let (rest, inverse) = (
                    rest.build(terms),
                    terms.constant_like(value, odd_inverse(addend.coefficient)),
                );
                let difference = terms.sub(value, rest);
                (addend.atom, terms.mul(inverse, difference))
            }
            _ => return None,
        };
    }
    Some((value, valid))
}
