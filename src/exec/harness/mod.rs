//! The calls through which a program reads inputs, draws, and reports what it finds.

mod draws;
mod hash;
mod inputs;
mod names;
mod record;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

pub use self::names::mentioned;
pub use self::record::Record;
use super::execution::{Assumption, Origin};
use super::machine::{Flow, Interrupt, Machine};
use super::primitives::Arguments;
use super::state::State;
use super::stops::Fault;
use super::value::Value;
use crate::error::Result;
use crate::ir::{BinaryOp, Comparison, Harness};
use crate::term::Term;

/// The variables and names of all states. A state's [`Record`] refers to them by position.
#[derive(Default)]
pub struct Catalogue {
    /// For each name, the positions in the execution's inputs of its first, second, ... input.
    inputs: IndexMap<String, Vec<usize>>,
    draws: IndexMap<draws::Distribution, Vec<Term>, FxBuildHasher>,
    hashes: hash::Queries,
    /// What an exception from each `throw` is blamed on, if nothing catches it.
    throws: Vec<Origin>,
}

impl Machine<'_> {
    pub fn harness(
        &mut self,
        state: &mut State,
        call: Harness,
        arguments: &Arguments,
    ) -> Flow<Option<Value>> {
        let drawn = match call {
            Harness::Uniform => {
                let [low, high] = self
                    .take(state, arguments)?
                    .map(|it| it.sign_extend(self.terms, 64));
                self.uniform(state, low, high)?
            }
            Harness::Bernoulli => {
                let [numerator, denominator] = self.take_words(state, arguments)?;
                self.bernoulli(state, numerator, denominator)?
            }
            Harness::Weighted => {
                let [weights, count] = self.take_words(state, arguments)?;
                self.weighted(state, weights, count)?
            }
            Harness::Hash => {
                let [function, key, range] = self
                    .take(state, arguments)?
                    .map(|it| it.sign_extend(self.terms, 64));
                self.hash(state, function, key, range)?
            }
            _ => return self.declare(state, call, arguments).map(|()| None),
        };
        self.note_draw(state, drawn);
        Ok(Some(drawn))
    }

    fn declare(&mut self, state: &mut State, call: Harness, arguments: &Arguments) -> Flow {
        let [first] = self.take(state, arguments)?;
        match call {
            Harness::RawInput => return self.raw_input(state, arguments),
            Harness::TypedInput => return self.typed_input(state, arguments),
            Harness::Assume | Harness::Filter => {
                return self.assume(state, first, call == Harness::Filter);
            }
            Harness::Observe => {
                let holds = first.is_set(self.terms);
                state.record.observed =
                    state
                        .record
                        .observed
                        .binary(self.terms, BinaryOp::And, holds);
            }
            Harness::Partition => state.record.partition = first.sign_extend(self.terms, 64),
            Harness::Event => {
                let [name, holds] = self.take(state, arguments)?;
                let name = self.read_string(state, name, "the name of an event")?;
                let holds = holds.is_set(self.terms);
                state.record.add_event(
                    self.terms,
                    position(&mut self.execution.event_names, name),
                    holds,
                );
            }
            Harness::Value => {
                let [name, value] = self.take(state, arguments)?;
                let name = self.read_string(state, name, "the name of a value")?;
                let value = self.known(state, value).sign_extend(self.terms, 64);
                state
                    .record
                    .set_value(position(&mut self.execution.value_names, name), value);
            }
            Harness::Claim => {
                let text = self.read_string(state, first, "the text of a claim")?;
                if self.execution.claims.iter().all(|claim| claim.0 != text) {
                    self.execution.claims.push((text, self.location()));
                }
            }
            Harness::Uniform | Harness::Bernoulli | Harness::Weighted | Harness::Hash => {
                unreachable!("{call:?} is a draw")
            }
            Harness::Idealised => {
                let what = self.read_string(state, first, "the name of a generator")?;
                self.execution.idealised.insert(what);
            }
        }
        Ok(())
    }

    fn assume(&mut self, state: &mut State, condition: Value, drops_runs: bool) -> Flow {
        let condition = condition.is_set(self.terms).term(self.terms);
        if condition == Term::TRUE {
            return Ok(());
        }
        let guard = state.guard.term(self.terms);
        let holds = self.terms.implies(guard, condition);
        let location = self.location();
        self.execution.assumptions.push(Assumption {
            holds,
            drops_runs,
            location,
        });
        if condition == Term::FALSE {
            return Err(Interrupt::Stopped);
        }
        state.knowledge.assume(self.terms, condition);
        Ok(())
    }

    pub fn note_throw(&mut self, state: &mut State) {
        state.record.thrown = Value::word(self.catalogue.throws.len() as u64);
        let origin = self.origin(Fault::UncaughtException.with("nothing catches this exception"));
        self.catalogue.throws.push(origin);
    }

    /// Ends a state whose exception has left the outermost function.
    pub fn report_uncaught(&mut self, mut state: State) -> Result<()> {
        let thrown = state.record.thrown;
        let (first, last) = self.range(&state, thrown).unsigned();
        for index in first..=last {
            self.budget.check()?;
            let here = thrown.compare(self.terms, Comparison::Eq, Value::word(index as u64));
            let origin = |machine: &Self| match machine.catalogue.throws.get(index as usize) {
                Some(origin) => origin.clone(),
                None => {
                    machine.origin(Fault::UncaughtException.with("unwinding with no exception"))
                }
            };
            if self.fail_at(&mut state, here, origin).is_err() {
                break;
            }
        }
        Ok(())
    }
}

fn position(names: &mut IndexSet<String>, name: String) -> u32 {
    names.insert_full(name).0 as u32
}
