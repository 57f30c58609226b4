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
