//! Nested choices that all test one small draw are a selection by its value. Written as that, they
//! lose the branches that no value reaches, such as elements of an array that were overwritten.

use crate::term::{Op, Term, Terms, binary};

const MAX_VALUES: u128 = 16;

/// `choice` with one test for each value of its draw; `None` if it is no such nest.
pub fn flatten(terms: &mut Terms, choice: Term) -> Option<Term> {
    let [condition, then, otherwise] = terms.matches(choice, Op::Ite)?;
    let draw =
        tested_draw(terms, condition).filter(|&draw| terms.range(draw).span() < MAX_VALUES)?;
    let as_step = |terms: &Terms, term| {
        terms
            .matches::<3>(term, Op::Ite)
            .filter(|step| tested_draw(terms, step[0]) == Some(draw))
    };
    as_step(terms, then).or(as_step(terms, otherwise))?;
    let selected = |value| {
        let mut current = choice;
        while let Some([condition, then, otherwise]) = as_step(terms, current) {
            current = if holds_at(terms, condition, value) {
                then
            } else {
                otherwise
            };
        }
        (value, current)
    };
    let mut cases: Vec<_> = terms.range(draw).values().map(selected).collect();
    let (_, last) = cases.pop()?;
    Some(
        cases
            .into_iter()
            .rev()
            .fold(last, |later, (value, selected)| {
                let is_it = terms.equals(draw, value);
                if selected == last {
                    later
                } else {
                    terms.ite(is_it, selected, later)
                }
            }),
    )
}

/// The draw that `condition` compares with constants, if it is a conjunction of just such comparisons.
fn tested_draw(terms: &Terms, condition: Term) -> Option<Term> {
    let mut subjects = terms
        .direct_conjuncts(condition)
        .into_iter()
        .map(|literal| {
            let (atom, _) = terms.polarity(literal);
            match (terms.op(atom), terms.operands(atom)) {
                (Op::Eq | Op::Ult, &[draw, bound])
                    if matches!(terms.op(draw), Op::Draw(_)) && terms.is_constant(bound) =>
                {
                    Some(draw)
                }
                _ => None,
            }
        });
    let first = subjects.next()?;
    subjects.all(|other| other == first).then_some(first)?
}

fn holds_at(terms: &Terms, condition: Term, value: u128) -> bool {
    terms
        .direct_conjuncts(condition)
        .into_iter()
        .all(|literal| {
            let (atom, holds) = terms.polarity(literal);
            let bound = terms.operands(atom)[1];
            binary(
                terms.op(atom),
                terms.width(bound),
                value,
                terms.range(bound).start(),
            ) == u128::from(holds)
        })
}
