//! The range of each input, and the inputs worth trying before any search.

use fastrand::Rng;

use super::Assignment;
use crate::term::{Facts, Range, Sort, Term, Terms, Value};

const RANDOM_TRIALS: u64 = 24;

/// Some inputs, oldest first, each with a range that holds all its admissible values.
#[derive(Clone)]
pub struct Domains(pub Vec<(Term, Sort, Range)>);

impl Domains {
    /// The inputs under `roots`, as far as the conjuncts of `condition` bound them by constants.
    pub fn of(terms: &mut Terms, roots: &[Term], condition: Term) -> Self {
        let mut facts = Facts::new();
        for conjunct in terms.conjuncts(condition) {
            let operands = terms.operands(terms.polarity(conjunct).0);
            if operands
                .last()
                .is_none_or(|&bound| terms.as_bits(bound).is_some())
            {
                facts.assume(terms, conjunct);
            }
        }
        let inputs = terms.inputs_of(roots).into_iter();
        Self(
            inputs
                .map(|input| (input, terms.sort(input), facts.range(terms, input)))
                .collect(),
        )
    }

    /// Plain patterns first, since they make the best counterexamples.
    pub fn trials(&self) -> impl Iterator<Item = Assignment> {
        let last = self.0.len().saturating_sub(1) as u128;
        let patterns: [fn(u128, u128) -> u128; 10] = [
            |_, _| 0,
            |place, _| u128::from(place == 0),
            |place, last| u128::from(place == last),
            |place, _| place,
            |place, last| last - place,
            |_, _| 1,
            |place, last| u128::from(place == last / 2),
            |place, _| place ^ 1,
            |place, _| place % 2,
            |_, _| u128::MAX,
        ];
        let plain = patterns
            .into_iter()
            .map(move |pattern| self.assign(|place, _| pattern(place, last)));
        plain.chain((0..RANDOM_TRIALS).map(move |seed| {
            let mut rng = Rng::with_seed(seed);
            let marked = rng.u128(..=last);
            self.assign(|place, range| match seed % 6 {
                0 => u128::from(place == marked),
                1 => {
                    if place == marked {
                        rng.u128(..=last)
                    } else {
                        place
                    }
                }
                2 => rng.u128(..2),
                3 => rng.u128(..=4 * last + 3),
                4 => [0, 1, u128::MAX, range.span() / 2, range.span() / 2 + 1][rng.usize(..5)],
                _ => rng.u128(..),
            })
        }))
    }

    /// Gives each input the value so many steps from its plainest, around its range.
    pub fn assign(&self, mut steps: impl FnMut(u128, Range) -> u128) -> Assignment {
        let value = |(place, &(input, sort, range)): (u128, &(Term, Sort, Range))| {
            let zero = range
                .contains(0)
                .then(|| range.start().wrapping_neg() & crate::term::mask(range.width()));
            let (steps, count) = (steps(place, range), range.span().checked_add(1));
            let within = |steps| {
                count.map_or(steps, |count| {
                    if steps == u128::MAX {
                        count - 1
                    } else {
                        steps % count
                    }
                })
            };
            let distance = within(within(steps).wrapping_add(zero.unwrap_or(0)));
            (input, Value::of(sort, range.start().wrapping_add(distance)))
        };
        (0..).zip(&self.0).map(value).collect()
    }
}
