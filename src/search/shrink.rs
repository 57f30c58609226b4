//! Makes an example easier to read, as far as a short while allows.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use super::Assignment;
use crate::term::{Sort, Term, Terms, Value, to_signed};

const PATIENCE: Duration = Duration::from_millis(300);

/// An example with smaller values that `still_fits` accepts.
pub fn shrink(
    sorts: Vec<(Term, Sort)>,
    example: Assignment,
    still_fits: impl FnMut(&Assignment) -> bool,
) -> Assignment {
    let mut shrinker = Shrinker {
        example,
        still_fits,
        deadline: Instant::now() + PATIENCE,
    };
    shrinker.rank(&sorts);
    let mut length = sorts.len();
    while length > 0 {
        for chunk in sorts.chunks(length) {
            shrinker.attempt(
                chunk
                    .iter()
                    .map(|&(input, sort)| (input, Value::of(sort, 0))),
            );
        }
        length /= 2;
    }
    for &(input, sort) in &sorts {
        shrinker.reduce(input, sort);
    }
    shrinker.example
}

/// The inputs that `example` gives a machine value, oldest first.
pub fn variables(terms: &Terms, example: &Assignment) -> Vec<(Term, Sort)> {
    let mut sorts: Vec<_> = example
        .keys()
        .map(|&input| (input, terms.sort(input)))
        .filter(|&(_, sort)| sort != Sort::Real)
        .collect();
    sorts.sort_unstable_by_key(|&(input, _)| input);
    sorts
}

struct Shrinker<F> {
    example: Assignment,
    still_fits: F,
    deadline: Instant,
}

impl<F: FnMut(&Assignment) -> bool> Shrinker<F> {
    /// Keeps `changes` if they change something and the example still fits.
    fn attempt(&mut self, changes: impl Iterator<Item = (Term, Value)>) -> bool {
        let mut changes = changes
            .filter(|(input, value)| self.example[input] != *value)
            .peekable();
        if changes.peek().is_none() || Instant::now() > self.deadline {
            return false;
        }
        let mut changed = self.example.clone();
        changed.extend(changes);
        let fits = (self.still_fits)(&changed);
        if fits {
            self.example = changed;
        }
        fits
    }

    /// Replaces wide values by their ranks, which keeps every comparison among them.
    fn rank(&mut self, sorts: &[(Term, Sort)]) {
        let wide: Vec<_> = sorts
            .iter()
            .filter(|(_, sort)| sort.width() > 1)
            .map(|&(input, sort)| (input, sort, self.example[&input].bits()))
            .collect();
        let keys: [fn(u128, u32) -> i128; 2] = [to_signed, |bits, _| (bits ^ 1 << 127) as i128];
        for key in keys {
            let sorted = Vec::from_iter(BTreeSet::from_iter(
                wide.iter().map(|&(_, sort, bits)| key(bits, sort.width())),
            ));
            let ranked = |&(input, sort, bits): &(Term, Sort, u128)| {
                (
                    input,
                    Value::of(
                        sort,
                        sorted.partition_point(|&other| other < key(bits, sort.width())) as u128,
                    ),
                )
            };
            if self.attempt(wide.iter().map(ranked)) {
                return;
            }
        }
    }

    /// Moves one value towards 0 by bisection.
    fn reduce(&mut self, input: Term, sort: Sort) {
        let (mut fitting, mut unfit) =
            (to_signed(self.example[&input].bits(), sort.width()), 0i128);
        let mut next = fitting.signum();
        while fitting.abs_diff(unfit) > 1 {
            match self.attempt([(input, Value::of(sort, next as u128))].into_iter()) {
                true => fitting = next,
                false => unfit = next,
            }
            next = fitting.midpoint(unfit);
        }
    }
}
