use super::*;
use crate::budget::Budget;
use crate::term::testing::{Generator, effort};
use crate::term::{Evaluator, Facts, Op, Rational, Sort, Term, Terms, Value, to_signed};

/// Checks that `pass` keeps the values of generated terms of one sort.
fn preserves(
    sort: Sort,
    pass: impl Fn(&mut Terms, Term, &Budget) -> Term,
    expected: impl Fn(Value) -> Value,
) {
    let budget = Budget::unlimited();
    for seed in 0..1500 * effort() {
        let mut generator = Generator::new(seed);
        generator.arrays = true;
        let original = generator.term(sort, 3 + seed as u32 % 4).simplified;
        let resolved = Arrays::default()
            .resolve(&mut generator.terms, original, &budget)
            .unwrap();
        assert!(!generator.terms.depends_on_arrays(resolved));
        let result = pass(&mut generator.terms, resolved, &budget);
        for _ in 0..8 {
            let assignment = generator.assignment();
            let value = |term| Evaluator::once(&generator.terms, term, &assignment);
            assert_eq!(value(result), expected(value(original)), "seed {seed}");
        }
    }
}

#[test]
fn pushing_predicates_preserves_values() {
    let pass = |terms: &mut Terms, root, budget: &Budget| {
        push_predicates(terms, &[root], &Facts::new(), budget).unwrap()[0]
    };
    preserves(Sort::Bool, pass, |value| value);
}

/// Running extrema and bits set under conditions, which generated terms rarely are.
#[test]
fn pushing_through_extrema_and_masks_preserves_values() {
    let budget = Budget::unlimited();
    for seed in 0..1500 * effort() {
        let mut generator = Generator::new(seed);
        let mut value = generator.term(Sort::Bits(8), 1).simplified;
        let mut verbatim = value;
        for _ in 0..3 {
            let [offer, position, condition] = [Sort::Bits(8), Sort::Bits(3), Sort::Bool]
                .map(|sort| generator.term(sort, 1).simplified);
            let Generator { terms, rng, .. } = &mut generator;
            let (one, position) = (terms.bits(8, 1), terms.zero_extend(position, 8));
            let mask = terms.binary(Op::Shl, one, position);
            let (marked, masked) = (
                terms.binary(Op::BitOr, value, mask),
                terms.binary(Op::BitAnd, value, mask),
            );
            let (test, offer) = match rng.u32(..3) {
                0 => (terms.equals(masked, 0), marked),
                1 => (
                    terms.binary(if rng.bool() { Op::Ult } else { Op::Slt }, value, offer),
                    offer,
                ),
                _ => (
                    terms.binary(if rng.bool() { Op::Ult } else { Op::Slt }, offer, value),
                    offer,
                ),
            };
            let test = terms.literal(test, rng.bool());
            let test = if rng.bool() {
                test
            } else {
                terms.and(test, condition)
            };
            (value, verbatim) = (
                terms.ite(test, offer, value),
                terms.verbatim(Op::Ite, Sort::Bits(8), &[test, offer, verbatim]),
            );
        }
        let (bound, op) = (
            generator.edge_value(8),
            [Op::Eq, Op::Ult, Op::Slt][generator.rng.usize(..3)],
        );
        let assignments: Vec<_> = (0..8).map(|_| generator.assignment()).collect();
        let terms = &mut generator.terms;
        let bound = terms.bits(8, bound);
        let (atom, expected) = (
            terms.binary(op, value, bound),
            terms.verbatim(op, Sort::Bool, &[verbatim, bound]),
        );
        let pushed = push_predicates(terms, &[atom], &Facts::new(), &budget).unwrap()[0];
        for assignment in &assignments {
            assert_eq!(
                Evaluator::once(terms, pushed, assignment),
                Evaluator::once(terms, expected, assignment),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn expanding_equations_preserves_values() {
    preserves(
        Sort::Bool,
        |terms, root, budget| expand_equations(terms, &[root], budget).unwrap()[0],
        |value| value,
    );
}

#[test]
fn integer_values_are_the_signed_ones() {
    let signed =
        |value: Value| Value::Real(Rational::from_integer(to_signed(value.bits(), 16).into()));
    preserves(
        Sort::Bits(16),
        |terms, root, budget| integer_value(terms, root, budget).unwrap(),
        signed,
    );
}

#[test]
fn distributivity_is_seen_through_truncation() {
    let mut terms = Terms::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| {
        let input = terms.input(name, Sort::Bits(8));
        terms.zero_extend(input, 32)
    });
    let (sum, ab, ac) = (terms.add(b, c), terms.mul(a, b), terms.mul(a, c));
    let [left, right] =
        [terms.mul(a, sum), terms.add(ab, ac)].map(|side| terms.extract(side, 0, 8));
    let law = terms.eq(left, right);
    assert_eq!(
        expand_equations(&mut terms, &[law], &Budget::unlimited()).unwrap(),
        [Term::TRUE]
    );
}

#[test]
fn trading_removes_products_and_maps_back() {
    let mut terms = Terms::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| terms.input(name, Sort::Bits(8)));
    let (three, ab) = (terms.bits(8, 3), terms.mul(a, b));
    let thrice = terms.mul(three, c);
    let polynomial = terms.add(ab, thrice);
    let (mut roots, mut coordinates) = ([polynomial], Coordinates::default());
    coordinates.trade(&mut terms, &mut roots);
    assert_eq!(roots, [thrice]);
    let assignment = [(a, 7), (b, 200), (c, 5)]
        .into_iter()
        .map(|(input, value)| (input, Value::Bits(value)))
        .collect();
    let original = coordinates.original(&terms, &assignment);
    assert_eq!(
        Evaluator::once(&terms, polynomial, &original),
        Value::Bits(15)
    );
}

#[test]
fn a_search_of_a_much_written_array_sees_only_the_writes_that_matter() {
    let mut terms = Terms::new();
    let [sought, other] = ["sought", "other"].map(|name| terms.input(name, Sort::Bits(8)));
    let (mut array, mut misses_first) = (terms.table(&[sought, other]), Vec::new());
    for _ in 0..3000 {
        let index = terms.input("index", Sort::Bits(64));
        array = terms.update(array, index, other);
        misses_first.push(terms.bits_to_bool(index));
    }
    let same = terms.eq(sought, other);
    let mut arrays = Arrays::assuming(vec![terms.not(same)]);
    let [in_first, in_second] = [0, 1].map(|index| {
        let index = terms.bits(64, index);
        let element = terms.select(array, index);
        let found = terms.eq(element, sought);
        let budget = Budget::unlimited();
        let resolved = arrays.resolve(&mut terms, found, &budget).unwrap();
        push_predicates(&mut terms, &[resolved], &Facts::new(), &budget).unwrap()[0]
    });
    misses_first.sort();
    assert_eq!(
        (terms.conjuncts(in_first), in_second),
        (misses_first, Term::FALSE)
    );
}

#[test]
fn a_bit_of_a_packed_array_is_set_by_an_equal_index() {
    let (mut terms, budget) = (Terms::new(), Budget::unlimited());
    let [written, tested] = ["written", "tested"].map(|name| terms.input(name, Sort::Bits(5)));
    let locate = |terms: &mut Terms, index| {
        let (byte, bit, one) = (
            terms.extract(index, 3, 2),
            terms.extract(index, 0, 3),
            terms.bits(8, 1),
        );
        let bit = terms.zero_extend(bit, 8);
        (terms.zero_extend(byte, 64), terms.binary(Op::Shl, one, bit))
    };
    let zero = terms.bits(8, 0);
    let empty = terms.table(&[zero; 4]);
    let (byte, mask) = locate(&mut terms, written);
    let old = terms.select(empty, byte);
    let new = terms.binary(Op::BitOr, old, mask);
    let array = terms.update(empty, byte, new);
    let (byte, mask) = locate(&mut terms, tested);
    let word = terms.select(array, byte);
    let masked = terms.binary(Op::BitAnd, word, mask);
    let is_set = terms.bits_to_bool(masked);
    let resolved = Arrays::default()
        .resolve(&mut terms, is_set, &budget)
        .unwrap();
    let pushed = push_predicates(&mut terms, &[resolved], &Facts::new(), &budget).unwrap();
    assert_eq!(pushed, [terms.eq(written, tested)]);
}
