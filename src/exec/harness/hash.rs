//! Ideal hash functions: the answer to an earlier query with an equal key, or else a new draw.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::exec::machine::{Flow, Machine};
use crate::exec::state::State;
use crate::exec::value::Value;
use crate::ir::{BinaryOp, Comparison};
use crate::term::{Term, Terms};

/// The queries of all states, numbered as they first appear.
#[derive(Default)]
pub struct Queries {
    by_function: IndexMap<Value, Keys, FxBuildHasher>,
    count: u32,
    /// The draw for a query and the greatest value of its range. A run uses it at most once, since
    /// the next time the query has an answer.
    draws: FxHashMap<(u32, Term), Term>,
}

#[derive(Default)]
struct Keys {
    concrete: IndexMap<Value, u32, FxBuildHasher>,
    symbolic: IndexMap<Value, u32, FxBuildHasher>,
}

/// What a query returned, in the runs that have made it.
#[derive(Clone, Copy)]
pub struct Answer {
    asked: Value,
    value: Value,
}

impl Answer {
    pub fn choose(
        terms: &mut Terms,
        choice: Value,
        then: Option<Self>,
        otherwise: Option<Self>,
    ) -> Option<Self> {
        let [if_so, if_not] =
            [then, otherwise].map(|it| it.map_or(Value::truth(false), |it| it.asked));
        Some(Self {
            asked: choice.select(terms, if_so, if_not),
            value: choice.select(terms, then.or(otherwise)?.value, otherwise.or(then)?.value),
        })
    }
}

impl Queries {
    fn number(&mut self, function: Value, key: Value) -> u32 {
        let keys = self.by_function.entry(function).or_default();
        let keys = if key.bits().is_some() {
            &mut keys.concrete
        } else {
            &mut keys.symbolic
        };
        *keys.entry(key).or_insert_with(|| {
            self.count += 1;
            self.count - 1
        })
    }

    /// The queries that are not plainly different from this one: function, key and number.
    fn rivals(&self, function: Value, key: Value) -> Vec<(Value, Value, u32)> {
        let mut rivals = Vec::new();
        for (&other, keys) in &self.by_function {
            if other == function || other.bits().and(function.bits()).is_none() {
                let same = keys.concrete.get_key_value(&key);
                let all = key
                    .bits()
                    .is_none()
                    .then_some(&keys.concrete)
                    .into_iter()
                    .flatten();
                let keys = same.into_iter().chain(all).chain(&keys.symbolic);
                rivals.extend(keys.map(|(&key, &number)| (other, key, number)));
            }
        }
        rivals
    }
}

impl Machine<'_> {
    pub(super) fn hash(
        &mut self,
        state: &mut State,
        function: Value,
        key: Value,
        range: Value,
    ) -> Flow<Value> {
        let empty = range.compare(self.terms, Comparison::Sle, Value::word(0));
        self.refuse_if(state, empty, "a hash whose range is empty")?;
        let number = self.catalogue.hashes.number(function, key);
        let own = state.record.hashes.get(number).copied();
        if let Some(answer) = own.filter(|answer| self.known(state, answer.asked).bits() == Some(1))
        {
            return Ok(answer.value);
        }
        let last = range.binary(self.terms, BinaryOp::Sub, Value::word(1));
        let [greatest] = self.narrowed(state, [last]);
        let fresh = *self
            .catalogue
            .hashes
            .draws
            .entry((number, greatest))
            .or_insert_with(|| self.terms.draw(greatest));
        let mut value = Value::of(self.terms, fresh).resize(self.terms, 64);
        for (other_function, other_key, other) in self
            .catalogue
            .hashes
            .rivals(function, key)
            .into_iter()
            .rev()
        {
            if let Some(answer) = state.record.hashes.get(other) {
                let repeats = [(function, other_function), (key, other_key)]
                    .into_iter()
                    .fold(answer.asked, |so_far, (a, b)| {
                        let equal = a.compare(self.terms, Comparison::Eq, b);
                        self.known(state, equal)
                            .binary(self.terms, BinaryOp::And, so_far)
                    });
                value = repeats.select(self.terms, answer.value, value);
            }
        }
        state.record.hashes.insert(
            number,
            Answer {
                asked: Value::truth(true),
                value,
            },
        );
        Ok(value)
    }
}
