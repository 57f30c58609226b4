use num_traits::One;

use super::*;
use crate::sum::Summation;
use crate::term::testing::{Generator, effort};
use crate::term::{Evaluator, Rational};

/// Real terms over a few narrow inputs, powers and quotients included.
fn real(generator: &mut Generator, seed: u64) -> Term {
    let inputs = [3, 3, 8].map(|width| generator.terms.input("x", Sort::Bits(width)));
    generator.variables.extend(inputs);
    generator.use_leaves(inputs.into());
    generator.nonlinear = seed.is_multiple_of(2);
    let term = generator.term(Sort::Real, 2 + seed as u32 % 3).simplified;
    let counted: Vec<_> = (0..4)
        .map(|_| generator.term(Sort::Bool, 2).simplified)
        .collect();
    let Generator { terms, rng, .. } = generator;
    let weigh = |&condition| {
        let indicator = terms.indicator(condition);
        terms.scale(Rational::new(rng.i32(-3..4).into(), 6.into()), indicator)
    };
    let addends: Vec<_> = counted.iter().map(weigh).collect();
    let base = if rng.bool() {
        term
    } else {
        terms.sum(&addends)
    };
    terms.product(&vec![base; [1, 1, 2, 3][rng.usize(..4)]])
}

/// Each bound is a value that the term takes, or misses it by the smallest step.
#[test]
fn every_style_keeps_the_truth_of_comparisons() {
    let (budget, mut applied) = (Budget::unlimited(), [0; 3]);
    for seed in 0..600 * effort() {
        let mut generator = Generator::new(seed);
        let term = real(&mut generator, seed);
        let assignments: Vec<_> = (0..6).map(|_| generator.assignment()).collect();
        let Generator { terms, rng, .. } = &mut generator;
        let miss = Rational::new(rng.i32(-1..=1).into(), (1u128 << 100).into());
        let bound = terms.real(Evaluator::once(terms, term, &assignments[0]).real() + miss);
        let goal = [
            terms.less(term, bound),
            terms.less(bound, term),
            terms.eq(term, bound),
        ][rng.usize(..3)];
        let settled = settle_identities(terms, goal, &budget).unwrap();
        let paired = pair_off(terms, settled, &budget).unwrap();
        for assignment in &assignments {
            assert_eq!(
                Evaluator::once(terms, paired, assignment),
                Evaluator::once(terms, goal, assignment),
                "seed {seed}"
            );
        }
        let encoder = Encoder::new(terms, goal, &budget).unwrap();
        for (style, applied) in [Style::Real, Style::Counting, Style::Unary]
            .into_iter()
            .zip(&mut applied)
        {
            let Some(Formulation { assertion, .. }) = encoder.formulate(terms, style).unwrap()
            else {
                continue;
            };
            *applied += usize::from(!terms.is_constant(assertion));
            for node in terms
                .postorder(&[assertion])
                .into_iter()
                .filter(|&node| terms.sort(node) == Sort::Real)
            {
                assert_eq!(style, Style::Real, "seed {seed}");
                assert!(
                    !matches!(terms.op(node), Op::Mul | Op::Div)
                        || terms.as_real_multiple(node).0.is_some(),
                    "seed {seed}"
                );
            }
            for assignment in &assignments {
                let value = |term| Evaluator::once(terms, term, assignment);
                assert_eq!(value(assertion), value(goal), "seed {seed}, {style:?}");
            }
        }
    }
    assert!(applied.iter().all(|&count| count > 50), "{applied:?}");
}

/// `(a + b) * c` against `a * c + b * c`, and against that with one term off.
#[test]
fn identities_hold_wherever_they_are_defined() {
    let (budget, mut settled_outright) = (Budget::unlimited(), 0);
    for seed in 0..600 * effort() {
        let mut generator = Generator::new(seed);
        let a = real(&mut generator, seed);
        let [b, c] = [(); 2].map(|()| generator.term(Sort::Real, 3).simplified);
        let assignments: Vec<_> = (0..6).map(|_| generator.assignment()).collect();
        let terms = &mut generator.terms;
        let combine = if seed % 3 == 0 {
            Terms::div
        } else {
            Terms::mul
        };
        let sum = terms.add(a, b);
        let [whole, first, second] =
            [sum, a, if seed % 5 == 0 { c } else { b }].map(|part| combine(terms, part, c));
        let parts = terms.add(first, second);
        let goal = terms.binary(if seed % 7 == 0 { Op::Less } else { Op::Eq }, whole, parts);
        let settled = settle_identities(terms, goal, &budget).unwrap();
        settled_outright += usize::from(terms.is_constant(settled) && !terms.is_constant(goal));
        for assignment in &assignments {
            assert_eq!(
                Evaluator::once(terms, settled, assignment),
                Evaluator::once(terms, goal, assignment),
                "seed {seed}"
            );
        }
    }
    assert!(settled_outright > 30, "{settled_outright}");
}

#[test]
fn pairing_bounds_a_count_exactly() {
    let (mut terms, budget) = (Terms::new(), Budget::unlimited());
    let flags: Vec<_> = (0..50).map(|_| terms.input("flag", Sort::Bool)).collect();
    let mut addends = Vec::new();
    for pair in flags.windows(2) {
        let (either, first) = (terms.or(pair[0], pair[1]), terms.indicator(pair[0]));
        addends.extend([terms.indicator(either), terms.neg(first)]);
    }
    let surplus = terms.sum(&addends);
    let [below_zero, below_one] = [0, 1].map(|bound| {
        let bound = terms.integer(bound);
        let goal = terms.less(surplus, bound);
        pair_off(&mut terms, goal, &budget).unwrap()
    });
    assert_eq!(
        (terms.as_bool(below_zero), terms.as_bool(below_one)),
        (Some(false), None)
    );
}

#[test]
fn compared_inputs_keep_their_order_as_reals() {
    let mut terms = Terms::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| terms.input(name, Sort::Bits(8)));
    let a_first = terms.slt(a, b);
    let least = terms.ite(a_first, a, b);
    let goal = terms.slt(c, least);
    let budget = Budget::unlimited();
    let formulation = Encoder::new(&mut terms, goal, &budget)
        .unwrap()
        .formulate(&mut terms, Style::Order)
        .unwrap()
        .unwrap();
    let variables = terms.inputs_of(&[formulation.assertion]);
    for (positions, expected) in [
        ([-5, 9, -7], true),
        ([-5, 9, -5], false),
        ([4, 2, 3], false),
    ] {
        let model = positions.map(|position| Value::Real(Rational::from_integer(position.into())));
        let as_given = variables.iter().copied().zip(model.clone()).collect();
        assert_eq!(
            Evaluator::once(&terms, formulation.assertion, &as_given).is_true(),
            expected
        );
        assert_eq!(
            Evaluator::once(
                &terms,
                goal,
                &formulation.decode(&terms, &variables, &model)
            )
            .is_true(),
            expected
        );
    }
}

#[test]
fn inputs_in_arithmetic_or_in_both_orders_are_not_ranked() {
    let mut terms = Terms::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| terms.input(name, Sort::Bits(8)));
    let (ordered, sum) = (terms.slt(a, b), terms.add(b, c));
    for spoiler in [terms.equals(sum, 3), terms.ult(b, c)] {
        let goal = terms.and(ordered, spoiler);
        assert!(ComparedInputs::of(&mut terms, goal).is_none());
    }
}

/// Wherever the probability reaches the bound, some choice of draws must satisfy the relaxation.
#[test]
fn the_relaxation_admits_every_input_that_reaches_the_bound() {
    let budget = Budget::unlimited();
    for seed in 0..300 * effort() {
        let mut generator = Generator::new(seed);
        let Generator {
            terms,
            rng,
            variables,
            ..
        } = &mut generator;
        variables.extend(["x", "y"].map(|name| terms.input(name, Sort::Bits(2))));
        let mut round = |terms: &mut Terms| {
            let addends = [0, 1].map(|place| {
                let greatest = terms.bits(2, 1 + u128::from(seed % 3 == 0 && place == 0));
                let draw = terms.draw(greatest);
                terms.mul(draw, variables[place])
            });
            let sum = terms.sum(&addends);
            let target = terms.bits(2, rng.u128(..2));
            terms.binary(if rng.bool() { Op::Eq } else { Op::Ult }, target, sum)
        };
        let rounds: Vec<_> = (0..=seed % 2).map(|_| round(terms)).collect();
        let event = terms.and_all(rounds);
        let chance = Summation::default()
            .expectation(terms, event, &budget)
            .unwrap();
        let (mut assignment, terms) = (generator.assignment(), &mut generator.terms);
        let exact = Evaluator::once(terms, chance, &assignment).real().clone();
        let just_below = &exact * (Rational::one() - Rational::new(1.into(), 1000.into()));
        for bound in [(&exact, false), (&just_below, true)] {
            let Some(relaxation) =
                defer_decisions(terms, event, bound, &budget, |_, _| false).unwrap()
            else {
                continue;
            };
            let mut choices = terms.inputs_of(&[relaxation.full]);
            choices.retain(|choice| !generator.variables.contains(choice));
            let mut evaluator = Evaluator::new(terms, &[relaxation.full]);
            let satisfied = (0..1u128 << (2 * choices.len())).any(|bits| {
                assignment.extend((0..).zip(&choices).map(|(place, &choice)| {
                    (choice, Value::of(terms.sort(choice), bits >> (2 * place)))
                }));
                evaluator.holds(relaxation.full, &assignment)
            });
            assert!(satisfied, "seed {seed}");
        }
    }
}
