use num_traits::{One, Zero};

use super::*;
use crate::normal::split_draws;
use crate::term::testing::{Generator, effort};
use crate::term::{Evaluator, Op, Rational, Value};

fn ratio(numerator: u128, denominator: u128) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

/// The expectation by definition: every joint value of `draws`, which are in order of creation.
fn brute_force(terms: &Terms, root: Term, draws: &[Term], inputs: &TermMap<Value>) -> Rational {
    let mut evaluator = Evaluator::new(terms, &[draws, &[root]].concat());
    let (mut total, mut pending) = (Rational::zero(), vec![(inputs.clone(), 0, Rational::one())]);
    while let Some((assignment, next, chance)) = pending.pop() {
        evaluator.reset();
        let Some(&draw) = draws.get(next) else {
            total += chance
                * match evaluator.under(root, &assignment) {
                    Value::Real(value) => value.clone(),
                    truth => ratio(truth.bits(), 1),
                };
            continue;
        };
        let operands: Vec<_> = terms
            .operands(draw)
            .iter()
            .map(|&operand| evaluator.under(operand, &assignment).bits())
            .collect();
        let outcomes = match operands[..] {
            [greatest] => (0..=greatest)
                .map(|value| (value, ratio(1, greatest + 1)))
                .collect(),
            [num, den] if num <= den && den > 0 => {
                vec![(1, ratio(num, den)), (0, ratio(den - num, den))]
            }
            _ => vec![(0, ratio(1, 1))],
        };
        for (value, likelihood) in outcomes {
            let mut assignment = assignment.clone();
            assignment.insert(draw, Value::of(terms.sort(draw), value));
            pending.push((assignment, next + 1, &chance * likelihood));
        }
    }
    total
}

/// Checks both orders, the sweep and the paper's encoding, with any optimisations, against brute force.
fn check(generator: &mut Generator, root: Term, seed: u64) {
    let budget = Budget::unlimited();
    let assignments = [generator.assignment(), generator.assignment()];
    let terms = &mut generator.terms;
    let mut results = Vec::new();
    let swept = Sweep::of(terms, root).map(|_| root);
    for (method, root) in [Some(root), Some(split_draws(terms, root)), swept]
        .into_iter()
        .enumerate()
    {
        let Some(root) = root else { continue };
        let (mut summation, mut job) = (Summation::default(), Job::new(root));
        job.attempts = vec![job.attempts.swap_remove(method)];
        match summation.advance_by(terms, &mut job, u64::MAX, &budget) {
            Err(Error::Exhausted(Resource::Cases)) if method == 2 => {}
            result => results.extend(result.unwrap()),
        }
    }
    let [simple_guards, algebraic_simplification, formula_sharing] =
        [1, 2, 4].map(|bit| seed & bit != 0);
    let mut paper = PaperEncoder::new(
        PaperOptimisations {
            simple_guards,
            algebraic_simplification,
            formula_sharing,
        },
        &budget,
    );
    let path = if terms.sort(root) == Sort::Bool {
        (root, terms.real_one())
    } else {
        (Term::TRUE, root)
    };
    results.push(paper.encode(terms, &[path]).unwrap());
    for inputs in assignments {
        let expected = Value::Real(brute_force(terms, root, &terms.draws_of(&[root]), &inputs));
        for (method, &result) in results.iter().enumerate() {
            assert_eq!(
                Evaluator::once(terms, result, &inputs),
                expected,
                "seed {seed}, method {method}"
            );
        }
    }
}

/// An input, and draws with at most about `outcomes` joint values; some depend on what came before.
fn leaves(generator: &mut Generator, sizes: &[u128]) -> Vec<Term> {
    let input = generator.terms.input("x", Sort::Bits(8));
    generator.variables.push(input);
    let mut leaves = vec![generator.terms.zero_extend(input, 16)];
    for &size in sizes {
        let earlier = leaves[generator.rng.usize(..leaves.len())];
        let terms = &mut generator.terms;
        let size = terms.bits(16, size);
        let varying = terms.binary(Op::URem, earlier, size);
        leaves.push(match generator.rng.u32(..8) {
            0 => terms.draw(varying),
            1 => {
                let coin = terms.coin(varying, size);
                terms.bool_to_bits(coin, 16)
            }
            _ => {
                let greatest = terms.offset(size, u128::MAX);
                terms.draw(greatest)
            }
        });
    }
    leaves
}

#[test]
fn expectations_of_generated_terms_equal_brute_force() {
    for seed in 0..1200 * effort() {
        let mut generator = Generator::new(seed);
        let sizes: &[u128] =
            [&[2, 3, 2, 4, 2][..], &[300], &[48, 5], &[256], &[5, 5, 5]][seed as usize % 5];
        let mut leaves = leaves(&mut generator, sizes);
        leaves.drain(..generator.rng.usize(..2));
        generator.use_leaves(leaves);
        let sort = if generator.rng.bool() {
            Sort::Bool
        } else {
            Sort::Real
        };
        let root = generator.term(sort, 3 + seed as u32 % 3).simplified;
        check(&mut generator, root, seed);
    }
}

/// Formulas over comparisons and counts, which is where symmetry, thresholds and convolution apply.
#[test]
fn expectations_of_comparisons_equal_brute_force() {
    for seed in 0..600 * effort() {
        let mut generator = Generator::new(seed);
        let sizes: &[u128] =
            [&[5, 5, 5][..], &[40, 3], &[2, 3, 2, 3, 2, 2], &[200]][seed as usize % 4];
        let leaves = leaves(&mut generator, sizes);
        let Generator { terms, rng, .. } = &mut generator;
        let ops: &[Op] = [&[Op::Eq][..], &[Op::Ult], &[Op::Eq, Op::Ult, Op::Slt]][rng.usize(..3)];
        let mut formulas = Vec::new();
        for _ in 0..4 {
            let (a, b) = (
                leaves[rng.usize(1..leaves.len())],
                leaves[rng.usize(..leaves.len())],
            );
            let (constant, modulus) = (
                terms.bits(16, rng.u128(..5)),
                terms.bits(16, rng.u128(1..9)),
            );
            let shifted = terms.offset(a, rng.i128(-50..50) as u128);
            let reduced = terms.binary(
                if rng.bool() { Op::URem } else { Op::SRem },
                shifted,
                modulus,
            );
            let (a, b) = [
                (a, b),
                (a, b),
                (b, a),
                (a, constant),
                (shifted, b),
                (reduced, constant),
            ][rng.usize(..6)];
            let atom = terms.binary(ops[rng.usize(..ops.len())], a, b);
            formulas.push(terms.literal(atom, rng.bool()));
        }
        let counts: Vec<_> = formulas
            .iter()
            .map(|&formula| terms.bool_to_bits(formula, 8))
            .collect();
        let (count, bound) = (terms.sum(&counts), terms.bits(8, rng.u128(1..4)));
        let options = [
            terms.ult(count, bound),
            terms.ite(formulas[0], formulas[1], formulas[2]),
            terms.or_all(formulas),
        ];
        let root = options[rng.usize(..3)];
        check(&mut generator, root, seed);
    }
}

/// Remainders that are only tested for equality, and draws in equations with an input.
#[test]
fn expectations_of_equations_equal_brute_force() {
    for seed in 0..200 * effort() {
        let mut generator = Generator::new(seed);
        let Generator {
            terms,
            rng,
            variables,
            ..
        } = &mut generator;
        variables.push(terms.input("x", Sort::Bits(16)));
        let values = if seed % 8 == 0 {
            let draws = [1100 + rng.u128(..948), 1].map(|greatest| draws(terms, 1, greatest)[0]);
            let [wide, narrow] = draws.map(|draw| terms.extract(draw, 0, 16));
            let (three, mask) = (terms.bits(16, 3), terms.add(variables[0], narrow));
            let thrice = terms.mul(three, wide);
            vec![
                terms.binary(Op::BitXor, wide, mask),
                terms.sub(thrice, mask),
                wide,
                variables[0],
            ]
        } else {
            let modulus = terms.bits(64, [3, 5, 6, 7][rng.usize(..4)]);
            let draws = draws(terms, 3, rng.u128(7..12));
            draws
                .into_iter()
                .map(|draw| terms.binary(Op::URem, draw, modulus))
                .collect()
        };
        let equation = |_| {
            let (a, constant) = (
                values[rng.usize(..values.len())],
                terms.constant_like(values[0], rng.u128(..7)),
            );
            terms.eq(
                a,
                if rng.u32(..3) == 0 {
                    constant
                } else {
                    values[rng.usize(..values.len())]
                },
            )
        };
        let [condition, then, otherwise] = [(); 3].map(equation);
        let root = terms.ite(condition, then, otherwise);
        check(&mut generator, root, seed);
    }
}

/// A few values that each round mixes with a fresh draw.
#[test]
fn expectations_of_chains_equal_brute_force() {
    let mut swept = 0;
    for seed in 0..150 * effort() {
        let mut generator = Generator::new(seed);
        let mut carried = vec![generator.terms.bits(8, 1); 2];
        for round in 0..7 {
            let greatest = generator.terms.bits(8, 1 + u128::from(round % 3 == 0));
            let draw = generator.terms.draw(greatest);
            generator.use_leaves([&carried[..], &[draw]].concat());
            let step = generator.term(Sort::Bits(8), 2).simplified;
            let mixed = generator.terms.sum(&[carried[1], draw, step]);
            carried = vec![mixed, carried[0]];
        }
        let terms = &mut generator.terms;
        let (value, order) = (
            terms.signed_real(carried[0]),
            terms.ult(carried[0], carried[1]),
        );
        let root = [order, terms.mul(value, value)][seed as usize % 2];
        swept += usize::from(Sweep::of(terms, root).is_some());
        check(&mut generator, root, seed);
    }
    assert!(swept > 50, "{swept}");
}

fn probability(build: impl FnOnce(&mut Terms) -> Term) -> Rational {
    let mut terms = Terms::new();
    let event = build(&mut terms);
    let result = Summation::default()
        .expectation(&mut terms, event, &Budget::unlimited())
        .unwrap();
    terms.as_real(result).unwrap().clone()
}

fn draws(terms: &mut Terms, count: usize, greatest: u128) -> Vec<Term> {
    let greatest = terms.bits(64, greatest);
    (0..count).map(|_| terms.draw(greatest)).collect()
}

#[test]
fn a_draw_of_64_bits_falls_into_residue_classes() {
    let chance = probability(|terms| {
        let (draw, seven) = (draws(terms, 1, u64::MAX.into())[0], terms.bits(64, 7));
        let residue = terms.binary(Op::URem, draw, seven);
        terms.equals(residue, 1)
    });
    assert_eq!(chance, ratio((1u128 << 64).div_ceil(7), 1 << 64));
}

#[test]
fn wide_draws_are_ordered_by_counting() {
    let chance = probability(|terms| {
        let draws = draws(terms, 3, (1 << 31) - 1);
        let (first, second) = (terms.ult(draws[0], draws[1]), terms.ult(draws[1], draws[2]));
        terms.and(first, second)
    });
    let n = 1 << 31;
    assert_eq!(chance, ratio(n * (n - 1) * (n - 2) / 6, n * n * n));
}

#[test]
fn covering_two_values_follows_inclusion_and_exclusion() {
    let chance = probability(|terms| {
        let draws = draws(terms, 30, 9);
        let [three, four] = [3, 4].map(|value| {
            let hits: Vec<_> = draws
                .iter()
                .map(|&draw| terms.equals(draw, value))
                .collect();
            terms.or_all(hits)
        });
        terms.and(three, four)
    });
    assert_eq!(
        chance,
        ratio(1, 1) - ratio(2, 1) * ratio(9, 10).pow(30) + ratio(8, 10).pow(30)
    );
}
