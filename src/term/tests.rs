use super::semantics::binary;
use super::testing::Generator;
use super::*;

fn generators(count: u64) -> impl Iterator<Item = (u64, Generator)> {
    (0..count * testing::effort()).map(|seed| {
        let mut generator = Generator::new(seed);
        (generator.arrays, generator.nonlinear) = (true, true);
        (seed, generator)
    })
}

fn any_sort(generator: &mut Generator) -> Sort {
    let bits = Sort::Bits(generator.any_width());
    [Sort::Bool, Sort::Bool, bits, bits, Sort::Real][generator.rng.usize(..5)]
}

#[test]
fn constructors_preserve_values() {
    for (seed, mut generator) in generators(3000) {
        let mut pairs = Vec::new();
        for depth in [1, 2, 2, 3, 3, 4, 4, 5] {
            let sort = any_sort(&mut generator);
            pairs.push(generator.term(sort, depth));
        }
        let assignments: Vec<_> = (0..12).map(|_| generator.assignment()).collect();
        let roots: Vec<_> = pairs
            .iter()
            .flat_map(|pair| [pair.verbatim, pair.simplified])
            .collect();
        let mut evaluator = Evaluator::new(&generator.terms, &roots);
        for assignment in &assignments {
            evaluator.reset();
            for pair in &pairs {
                let expected = evaluator.under(pair.verbatim, assignment).clone();
                assert_eq!(
                    *evaluator.under(pair.simplified, assignment),
                    expected,
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn ranges_hold_every_result() {
    use Op::*;
    let ops = [
        Add, Mul, UDiv, URem, SDiv, SRem, Shl, LShr, AShr, BitAnd, BitOr, BitXor, Eq, Ult, Slt,
    ];
    let mut generator = Generator::new(0);
    for _ in 0..20_000 * testing::effort() {
        let width = generator.any_width();
        let [(a, x), (b, y)] = [(); 2].map(|()| {
            let range = Range::new(
                width,
                generator.edge_value(width),
                generator.edge_value(width),
            );
            let step =
                [0, range.span(), generator.rng.u128(..=range.span())][generator.rng.usize(..3)];
            (range, range.start().wrapping_add(step) & mask(width))
        });
        for op in ops {
            let result_width = if matches!(op, Eq | Ult | Slt) {
                1
            } else {
                width
            };
            let range = Range::of(op, result_width, [a, b].into_iter());
            assert!(
                range.contains(binary(op, width, x, y)),
                "{op:?} {a:?} {b:?} {x} {y}"
            );
        }
        assert!(
            a.union(b).contains(x) && a.union(b).contains(y),
            "{a:?} {b:?}"
        );
        assert!(
            !b.contains(x) || a.intersection(b).is_some_and(|both| both.contains(x)),
            "{a:?} {b:?}"
        );
        assert_eq!(
            b.complement().is_some_and(|rest| rest.contains(x)),
            !b.contains(x)
        );
        let low = generator.rng.u32(..width);
        let kept = generator.rng.u32(1..=width - low);
        assert!(Range::of(Extract { low }, kept, [a].into_iter()).contains(x >> low & mask(kept)));
        assert!(Range::of(ZeroExtend, 128, [a].into_iter()).contains(x));
        assert!(Range::of(SignExtend, 128, [a].into_iter()).contains(to_signed(x, width) as u128));
    }
}

#[test]
fn facts_preserve_values_where_they_hold() {
    for (seed, mut generator) in generators(2000) {
        let conditions: Vec<_> = (0..8)
            .map(|n| generator.term(Sort::Bool, 1 + n % 3).simplified)
            .collect();
        let width = generator.any_width();
        let roots = [Sort::Bool, Sort::Bits(width)].map(|sort| generator.term(sort, 3).simplified);
        let (assignment, terms) = (generator.assignment(), &mut generator.terms);
        let mut facts = Facts::new();
        for condition in conditions {
            let holds = Evaluator::once(terms, condition, &assignment).is_true();
            let literal = terms.literal(condition, holds);
            facts.assume(terms, literal);
        }
        for root in roots {
            let expected = Evaluator::once(terms, root, &assignment);
            for simplified in [
                facts.simplify(terms, root),
                facts.simplify_fully(terms, &[root])[0],
            ] {
                assert_eq!(
                    Evaluator::once(terms, simplified, &assignment),
                    expected,
                    "seed {seed}"
                );
            }
            assert!(
                facts.range(terms, root).contains(expected.bits()),
                "seed {seed}"
            );
            let values = terms.possible_values(root, 16);
            assert!(
                values.is_none_or(|values| values.contains(&expected.bits())),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn facts_follow_chains_of_inequalities() {
    let mut terms = Terms::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| terms.input(name, Sort::Bits(32)));
    let mut facts = Facts::new();
    let descends = terms.slt(c, b);
    for condition in [terms.slt(a, b), terms.not(descends)] {
        facts.assume(&mut terms, condition);
    }
    let questions = [
        terms.slt(a, c),
        terms.eq(a, c),
        terms.slt(b, c),
        terms.ult(a, c),
    ];
    let answers = questions.map(|question| facts.decide(&mut terms, question));
    assert_eq!(answers, [Some(true), Some(false), None, None]);
}

#[test]
fn a_branch_that_counts_leaves_a_sum() {
    let mut terms = Terms::new();
    let (count, flag) = (
        terms.input("count", Sort::Bits(32)),
        terms.input("flag", Sort::Bool),
    );
    let (raised, step) = (terms.offset(count, 1), terms.bool_to_bits(flag, 32));
    assert_eq!(terms.ite(flag, raised, count), terms.add(count, step));
}

#[test]
fn bytes_rejoin_into_their_word() {
    let mut terms = Terms::new();
    let input = terms.input("x", Sort::Bits(32));
    let word = terms.offset(input, 7);
    let bytes = [0, 8, 16, 24].map(|low| terms.extract(word, low, 8));
    assert_eq!(
        bytes
            .into_iter()
            .reduce(|low, high| terms.concat(high, low)),
        Some(word)
    );
}

#[test]
fn two_draws_are_never_one_node() {
    let mut terms = Terms::new();
    let five = terms.bits(64, 5);
    assert_ne!(terms.draw(five), terms.draw(five));
}

#[test]
fn deep_terms_need_no_deep_stack() {
    let mut terms = Terms::new();
    let input = terms.input("x", Sort::Bits(64));
    let (mut term, mut expected) = (input, 3u64);
    for _ in 0..200_000 {
        let square = terms.binary(Op::BitXor, term, input);
        term = terms.offset(square, 5);
        expected = (expected ^ 3).wrapping_add(5);
    }
    let assignment = TermMap::from_iter([(input, Value::Bits(3))]);
    assert_eq!(
        Evaluator::once(&terms, term, &assignment),
        Value::Bits(expected.into())
    );
    let three = terms.bits(64, 3);
    let [folded] = terms.substitute([term], TermMap::from_iter([(input, three)]));
    assert_eq!(terms.as_bits(folded), Some(expected.into()));
}
