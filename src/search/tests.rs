use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::term::testing::effort;
use crate::term::{Op, Sort};

/// A formula that only compares and moves `inputs`, and perhaps two constants.
fn comparisons(terms: &mut Terms, inputs: &[Term], rng: &mut Rng) -> Term {
    let order = if rng.bool() { Op::Ult } else { Op::Slt };
    let mut values = inputs.to_vec();
    values.extend((0..rng.usize(..3)).map(|_| terms.bits(4, rng.u128(..16))));
    let mut literals = Vec::new();
    for _ in 0..6 {
        let [a, b] = [(); 2].map(|()| values[rng.usize(..values.len())]);
        let atom = terms.binary(if rng.u32(..4) == 0 { Op::Eq } else { order }, a, b);
        match rng.u32(..4) {
            0 => values.push(terms.ite(atom, a, inputs[0])),
            _ if terms.is_constant(atom) => {}
            _ => literals.push(terms.literal(atom, rng.bool())),
        }
    }
    terms.and_all(literals)
}

/// Enumeration by order, and the order encoding on a real solver, against trying every value.
#[test]
fn orders_find_an_example_exactly_if_there_is_one() {
    let (portfolio, budget) = (Portfolio::discover(&[], None).unwrap(), Budget::unlimited());
    let searcher = Searcher {
        portfolio,
        budget,
        cross_check: false,
        queries: Rc::default(),
    };
    let mut by_order = [0, 0];
    for seed in 0..150 * effort() {
        let mut terms = Terms::new();
        let inputs = ["a", "b", "c"].map(|name| terms.input(name, Sort::Bits(4)));
        let goal = comparisons(&mut terms, &inputs, &mut Rng::with_seed(seed));
        let mut evaluator = Evaluator::new(&terms, &[goal]);
        let exists = (0..1 << 12).any(|bits| {
            let values = (0..3).map(|place| Value::of(Sort::Bits(4), bits >> (4 * place)));
            evaluator.holds(goal, &inputs.into_iter().zip(values).collect())
        });
        let mut enumeration = Enumeration::of(&mut terms, goal).unwrap();
        if let Progress::Done(example) =
            enumeration.advance(&mut enumeration.evaluator(&terms), Duration::MAX)
        {
            assert_eq!(example.is_some(), exists, "seed {seed}");
        }
        let encoder = Encoder::new(&mut terms, goal, &searcher.budget).unwrap();
        if let Some(formulation) = encoder.formulate(&mut terms, Style::Order).unwrap() {
            let complete = formulation.complete;
            match searcher.solve(&terms, goal, formulation) {
                Ok(finding) => assert_eq!(finding.example.is_some(), exists, "seed {seed}"),
                Err(error) => assert!(!complete, "seed {seed}: {error}"),
            }
            by_order[usize::from(exists)] += 1;
        }
    }
    assert!(by_order.iter().all(|&count| count > 10), "{by_order:?}");
}
