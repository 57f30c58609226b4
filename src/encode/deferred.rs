//! The principle of deferred decisions, as a relaxation.
//!
//! If an event has probability above a bound, then for every draw there are values of the other
//! draws under which its probability over that one draw is above the bound. Saying so takes
//! polynomial space, where the exact probability may take exponential.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::normal::as_choices;
use crate::sum::independent_factors;
use crate::term::{Linear, Op, Rational, Sort, Term, TermMap, Terms, mask};

/// A draw with more values is not singled out.
const MAX_OUTCOMES: u128 = 16;
/// Nested sums are opened up only until there are so many addends.
const MAX_ADDENDS: usize = 1 << 16;
/// The most nodes to rebuild for one factor.
const MAX_WORK: usize = 20_000_000;

/// Two conditions, each of which holds for every input where the probability is above the bound.
pub struct Relaxation {
    /// What follows for the inputs directly. Small, and often enough.
    pub direct: Term,
    /// All of it, with a copy of the other draws for each draw.
    pub full: Term,
}

/// Relaxes `P(event) > bound`, or `>=` unless `strict`. The full relaxation is built only if
/// `suffices` rejects the direct one.
pub fn defer_decisions(
    terms: &mut Terms,
    event: Term,
    (bound, strict): (&Rational, bool),
    budget: &Budget,
    suffices: impl FnOnce(&mut Terms, Term) -> bool,
) -> Result<Option<Relaxation>> {
    let (mut factors, fixed): (Vec<_>, Vec<_>) = independent_factors(terms, event, &mut 0)
        .into_iter()
        .partition(|&factor| terms.depends_on_draws(factor));
    if factors.is_empty() || !bound.is_positive() {
        return Ok(None);
    }
    // If a product of k factors exceeds the bound, one of them exceeds its k-th root.
    let bound = root_from_below(bound, factors.len() as u32);
    let exceeds = |chance: &Rational| {
        if strict {
            *chance > bound
        } else {
            *chance >= bound
        }
    };
    factors.sort_unstable();
    factors.dedup();
    let mut per_factor = Vec::new();
    for factor in factors {
        per_factor.push(per_draw(terms, factor, &exceeds, budget)?);
    }
    let join = |terms: &mut Terms, relax: fn(&mut Terms, Term) -> Term| {
        let mut options = Vec::new();
        for conditions in &per_factor {
            let relaxed: Vec<_> = conditions
                .iter()
                .map(|&condition| relax(terms, condition))
                .collect();
            options.push(terms.and_all(relaxed));
        }
        let some = terms.or_all(options);
        terms.and_all(fixed.iter().copied().chain([some]))
    };
    let direct = join(terms, without_draws);
    if suffices(terms, direct) {
        return Ok(Some(Relaxation {
            direct,
            full: direct,
        }));
    }
    let copied = join(terms, |terms, condition| {
        as_choices(terms, condition, &mut TermMap::default())
    });
    Ok(Some(Relaxation {
        direct,
        full: terms.and(direct, copied),
    }))
}

/// For each draw of `event`, the condition on inputs and other draws that enough of its outcomes satisfy it.
fn per_draw(
    terms: &mut Terms,
    event: Term,
    exceeds: &impl Fn(&Rational) -> bool,
    budget: &Budget,
) -> Result<Vec<Term>> {
    let draws = terms.draws_of(&[event]);
    let is_dependent = |&draw: &Term| {
        terms
            .operands(draw)
            .iter()
            .any(|&operand| terms.depends_on_draws(operand))
    };
    if draws.iter().any(is_dependent) {
        return Ok(Vec::new());
    }
    let size = terms
        .postorder_within(&[event], |term| terms.depends_on_draws(term))
        .len();
    let mut conditions = Vec::new();
    for &draw in draws.iter().take(MAX_WORK / size) {
        let Some(chances) = outcomes(terms, draw) else {
            continue;
        };
        let mut instances = Vec::new();
        for (value, chance) in (0..).zip(chances) {
            budget.check()?;
            let value = terms.constant_like(draw, value);
            instances.push((
                terms.substitute([event], TermMap::from_iter([(draw, value)]))[0],
                chance,
            ));
        }
        conditions.push(enough(terms, &instances, exceeds));
    }
    Ok(conditions)
}

/// The probability of each value, for a draw with a few fixed ones.
fn outcomes(terms: &Terms, draw: Term) -> Option<Vec<Rational>> {
    let parameters: Option<Vec<_>> = terms
        .operands(draw)
        .iter()
        .map(|&operand| terms.as_bits(operand))
        .collect();
    match parameters?[..] {
        [numerator, denominator] => {
            let heads = Rational::new(numerator.into(), denominator.into());
            Some(vec![Rational::one() - &heads, heads])
        }
        [greatest @ ..MAX_OUTCOMES] => Some(vec![
            Rational::new(1.into(), (greatest + 1).into());
            greatest as usize + 1
        ]),
        _ => None,
    }
}

/// Whether the instances that hold weigh enough together. There are two, or they weigh the same.
fn enough(
    terms: &mut Terms,
    instances: &[(Term, Rational)],
    exceeds: &impl Fn(&Rational) -> bool,
) -> Term {
    let events = || instances.iter().map(|&(event, _)| event);
    if !exceeds(&Rational::one()) {
        return Term::FALSE;
    }
    let indispensable: Vec<_> = instances
        .iter()
        .filter(|(_, chance)| !exceeds(&(Rational::one() - chance)))
        .map(|&(event, _)| event)
        .collect();
    if !indispensable.is_empty() {
        return terms.and_all(indispensable);
    }
    let heaviest = instances
        .iter()
        .map(|(_, chance)| chance)
        .max()
        .cloned()
        .unwrap_or_default();
    let too_few = (0..MAX_OUTCOMES)
        .take_while(|&count| !exceeds(&(&heaviest * BigInt::from(count))))
        .last();
    let counts: Vec<_> = events().map(|event| terms.bool_to_bits(event, 8)).collect();
    let (count, too_few) = (terms.sum(&counts), terms.bits(8, too_few.unwrap_or(0)));
    terms.ult(too_few, count)
}

/// What a conjunction says of the inputs alone. Two equations that agree in their random parts
/// must agree in the rest.
fn without_draws(terms: &mut Terms, condition: Term) -> Term {
    let mut consequences = Vec::new();
    let mut first_with = FxHashMap::default();
    for conjunct in terms.conjuncts(condition) {
        if !terms.depends_on_draws(conjunct) {
            consequences.push(conjunct);
        } else if let Some(sides) = terms.matches(conjunct, Op::Eq)
            && let Sort::Bits(width) = terms.sort(sides[0])
        {
            let is_xor = sides.iter().any(|&side| terms.op(side) == Op::BitXor);
            let (random, fixed) = if is_xor {
                split_xor(terms, sides)
            } else {
                split_sum(terms, sides)
            };
            let first = *first_with.entry((width, is_xor, random)).or_insert(fixed);
            consequences.push(terms.eq(first, fixed));
        }
    }
    terms.and_all(consequences)
}

/// The addends of `a - b` that depend on draws, and the sum of the others, up to a common sign.
fn split_sum(terms: &mut Terms, [a, b]: [Term; 2]) -> (Vec<(Term, u128)>, Term) {
    let mut sum = Linear::zero(terms.width(a));
    let mut pending = vec![(a, 1), (b, u128::MAX)];
    while let Some((part, sign)) = pending.pop() {
        match terms.op(part) {
            Op::Add if sum.addends.len() < MAX_ADDENDS => {
                pending.extend(terms.operands(part).iter().map(|&addend| (addend, sign)))
            }
            _ => sum.add(terms, part, sign),
        }
    }
    let mut sum = sum.collected();
    let leading = sum
        .addends
        .iter()
        .find(|addend| terms.depends_on_draws(addend.atom));
    if leading.is_some_and(|addend| addend.coefficient > mask(sum.width) >> 1) {
        sum = sum.map(u128::wrapping_neg);
    }
    let random = sum
        .addends
        .iter()
        .filter(|addend| terms.depends_on_draws(addend.atom));
    let random = random
        .map(|addend| (addend.atom, addend.coefficient))
        .collect();
    sum.addends
        .retain(|addend| !terms.depends_on_draws(addend.atom));
    (random, sum.build(terms))
}

/// As [`split_sum`], for `a ^ b`.
fn split_xor(terms: &mut Terms, sides: [Term; 2]) -> (Vec<(Term, u128)>, Term) {
    let (mut random, mut fixed) = (Vec::new(), terms.constant_like(sides[0], 0));
    let mut pending = BTreeSet::from(sides);
    while let Some(part) = pending.pop_last() {
        match terms.matches::<2>(part, Op::BitXor) {
            _ if !terms.depends_on_draws(part) => fixed = terms.binary(Op::BitXor, fixed, part),
            Some(operands) => {
                for operand in operands {
                    if !pending.remove(&operand) {
                        pending.insert(operand);
                    }
                }
            }
            None => random.push((part, 1)),
        }
    }
    (random, fixed)
}

/// The `degree`-th root of `value` if that is rational, else a positive number just below it.
fn root_from_below(value: &Rational, degree: u32) -> Rational {
    let scale = value.denom() << 32u32;
    let scaled = value * Rational::from_integer(BigInt::pow(&scale, degree));
    Rational::new(scaled.to_integer().nth_root(degree), scale)
}
