//! What a state's runs have reported, and how many inputs and draws they have used.

use indexmap::{IndexMap, IndexSet};

use super::hash::Answer;
use crate::exec::execution::{End, Execution, Run};
use crate::exec::state::State;
use crate::exec::trie::{Trie, hash};
use crate::exec::value::Value;
use crate::ir::BinaryOp;
use crate::term::{Term, Terms};

/// The keys are positions in the [`Catalogue`](super::Catalogue) and in the execution's names.
#[derive(Clone)]
pub struct Record {
    events: Trie<Value>,
    values: Trie<Value>,
    pub(super) observed: Value,
    pub(super) partition: Value,
    /// The last `throw`.
    pub(super) thrown: Value,
    pub(super) inputs: Trie<u32>,
    /// No run has used more draws of each distribution than this.
    pub(super) draws: Trie<u32>,
    pub(super) hashes: Trie<Answer>,
}

impl Default for Record {
    fn default() -> Self {
        Self {
            events: Trie::default(),
            values: Trie::default(),
            observed: Value::truth(true),
            partition: Value::word(0),
            thrown: Value::word(0),
            inputs: Trie::default(),
            draws: Trie::default(),
            hashes: Trie::default(),
        }
    }
}

impl Record {
    pub(super) fn add_event(&mut self, terms: &mut Terms, name: u32, holds: Value) {
        let event = self.events.get_or_insert_with(name, || Value::truth(false));
        *event = event.binary(terms, BinaryOp::Or, holds);
    }

    pub(super) fn set_value(&mut self, name: u32, value: Value) {
        self.values.insert(name, value);
    }

    /// How many inputs of each name have been read. States that differ in this would read
    /// different variables next, so they merge only once they have ended.
    pub fn inputs_read(&self) -> InputCounts {
        InputCounts(self.inputs.clone())
    }

    /// Becomes `other` where `choice` holds.
    pub fn merge(&mut self, terms: &mut Terms, choice: Value, other: &Self) {
        for (mine, theirs, absent) in [
            (&mut self.events, &other.events, Value::truth(false)),
            (&mut self.values, &other.values, Value::word(0)),
        ] {
            for key in mine.differing_keys(theirs) {
                let [otherwise, then] =
                    [&*mine, theirs].map(|it| it.get(key).copied().unwrap_or(absent));
                mine.insert(key, choice.select(terms, then, otherwise));
            }
        }
        self.observed = choice.select(terms, other.observed, self.observed);
        self.partition = choice.select(terms, other.partition, self.partition);
        self.thrown = choice.select(terms, other.thrown, self.thrown);
        self.draws.raise_to(&other.draws);
        for key in self.hashes.differing_keys(&other.hashes) {
            let [otherwise, then] = [&self.hashes, &other.hashes].map(|it| it.get(key).copied());
            if let Some(answer) = Answer::choose(terms, choice, then, otherwise) {
                self.hashes.insert(key, answer);
            }
        }
    }
}

pub struct InputCounts(Trie<u32>);

impl PartialEq for InputCounts {
    fn eq(&self, other: &Self) -> bool {
        self.0
            .differing_keys(&other.0)
            .into_iter()
            .all(|key| self.0.count(key) == other.0.count(key))
    }
}

impl Eq for InputCounts {}

impl std::hash::Hash for InputCounts {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.digest(|count| hash(count)));
    }
}

impl State {
    pub fn to_run(&self, terms: &mut Terms, end: End, execution: &Execution) -> Run {
        let record = &self.record;
        Run {
            guard: self.guard.branches().into_iter().cloned().collect(),
            end,
            events: named(terms, &record.events, &execution.event_names),
            values: named(terms, &record.values, &execution.value_names),
            observed: record.observed.term(terms),
            partition: record.partition.term(terms),
        }
    }
}

fn named(
    terms: &mut Terms,
    values: &Trie<Value>,
    names: &IndexSet<String>,
) -> IndexMap<String, Term> {
    values
        .iter()
        .map(|(key, value)| (names[key as usize].clone(), value.term(terms)))
        .collect()
}
