//! Replaces draws by other variables.

use std::collections::{BTreeMap, BTreeSet};

use crate::term::{Op, Rewrite, Term, TermMap, Terms, mask};

/// A term with the distribution of `root`, over simpler draws.
pub fn split_draws(terms: &mut Terms, root: Term) -> Term {
    let sliced = split_into_slices(terms, root);
    unmask(terms, sliced)
}

/// A value that is masked by a draw of its full width, which is used nowhere else, is as good as the draw.
fn unmask(terms: &mut Terms, root: Term) -> Term {
    let mut sole_use: BTreeMap<Term, Option<Term>> = BTreeMap::new();
    let is_full = |&&draw: &&Term| {
        matches!(terms.op(draw), Op::Draw(_))
            && terms.as_bits(terms.operands(draw)[0]) == Some(mask(terms.width(draw)))
    };
    for parent in terms.postorder_within(&[root], |term| terms.depends_on_draws(term)) {
        let is_mask = matches!(terms.op(parent), Op::Add | Op::BitXor);
        for &draw in terms.operands(parent).iter().filter(is_full) {
            sole_use
                .entry(draw)
                .and_modify(|sole| *sole = None)
                .or_insert(is_mask.then_some(parent));
        }
    }
    let replacements = sole_use
        .into_iter()
        .filter_map(|(draw, masked)| Some((masked?, draw)))
        .collect();
    terms.substitute([root], replacements)[0]
}

/// Splits each draw that is only ever read in slices into independent draws, one for each slice.
/// `rand() & 1` becomes a coin.
fn split_into_slices(terms: &mut Terms, root: Term) -> Term {
    let mut cuts: BTreeMap<Term, Option<BTreeSet<u32>>> = BTreeMap::new();
    for parent in terms.postorder_within(&[root], |term| terms.depends_on_draws(term)) {
        for &draw in terms
            .operands(parent)
            .iter()
            .filter(|&&term| matches!(terms.op(term), Op::Draw(_)))
        {
            match (
                terms.op(parent),
                cuts.entry(draw).or_insert(Some(BTreeSet::from([0]))),
            ) {
                (Op::Extract { low }, Some(cuts)) => cuts.extend([low, low + terms.width(parent)]),
                (_, cuts) => *cuts = None,
            }
        }
    }
    let mut replacements = TermMap::default();
    for (draw, cuts) in cuts {
        let uniform_bits = terms
            .as_bits(terms.operands(draw)[0])
            .map_or(0, u128::trailing_ones);
        let Some(cuts) = cuts.filter(|cuts| cuts.last() <= Some(&uniform_bits)) else {
            continue;
        };
        let mut joined = None;
        for (low, high) in cuts.iter().zip(cuts.iter().skip(1)) {
            let greatest = terms.bits(high - low, mask(high - low));
            let slice = terms.draw(greatest);
            joined = Some(joined.map_or(slice, |lower| terms.concat(slice, lower)));
        }
        let joined = joined.map(|joined| terms.zero_extend(joined, terms.width(draw)));
        replacements.extend(joined.map(|joined| (draw, joined)));
    }
    terms.substitute([root], replacements)[0]
}

/// Makes `root` a function of inputs alone, with a new input for each draw and undefined value.
/// As these vary, it takes the values that `root` takes with a probability above 0.
///
/// `chosen` holds the results so far, so that several roots can share their choices. An entry
/// that maps a term to itself keeps it.
pub fn as_choices(terms: &mut Terms, root: Term, chosen: &mut TermMap<Term>) -> Term {
    struct Choices;
    impl Rewrite for Choices {
        fn before(&mut self, terms: &mut Terms, term: Term, _: usize) -> Option<Term> {
            (!terms.depends_on_draws(term) && !terms.depends_on_undefined(term)).then_some(term)
        }

        fn after(&mut self, terms: &mut Terms, term: Term, operands: &[Term]) -> Term {
            match terms.op(term) {
                Op::Undefined(_) => terms.input("undefined", terms.sort(term)),
                op if op.is_draw() => {
                    let choice = terms.input("draw", terms.sort(term));
                    terms.possible_outcome(operands, choice)
                }
                _ => terms.rebuild(term, operands),
            }
        }
    }
    terms.rewrite(root, chosen, &mut Choices)
}
