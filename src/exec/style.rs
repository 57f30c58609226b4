//! Two ways to run a program, and when to change from one to the other.
//!
//! Merging loses on loops that follow drawn indices through memory, as union-find and open
//! addressing do: only a solver can then tell that they end. Small programs of that kind are better
//! enumerated. Which way is taken changes the size of the terms, and never their meaning.

use super::machine::{Flow, Machine};
use super::settings::{Settings, Unwind};
use super::state::State;
use super::value::Value;
use crate::ir::Operation;

/// Enumeration is given up beyond these.
const MAX_ENUMERATED_INSTRUCTIONS: u64 = 30_000_000;
const MAX_ENUMERATED_QUESTIONS: usize = 32;
const MAX_ENUMERATED_PATHS: usize = 20_000;
/// While it lasts, rounds are cheap, and a loop gets at least this many.
const MIN_ENUMERATED_ROUNDS: u32 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Merges, but gives up when a symbolic index has been used and a loop turns out to have run
    /// for a round that no real run has.
    Tentative,
    /// Splits on every draw and address with few values, and merges only states whose concrete
    /// values all agree. Gives up when that is costly too, or a loop is cut off.
    Enumerating,
    /// Never gives up.
    Merging,
}

impl Style {
    /// The styles to try, in order.
    pub fn sequence(settings: &Settings) -> &'static [Self] {
        match settings.merge && !settings.prune {
            true => &[Self::Tentative, Self::Enumerating, Self::Merging],
            false => &[Self::Merging],
        }
    }

    pub fn unwind(self, asked: Unwind) -> Unwind {
        match (self, asked) {
            (Self::Enumerating, Unwind::Deepening(bound)) => {
                Unwind::Deepening(bound.max(MIN_ENUMERATED_ROUNDS))
            }
            _ => asked,
        }
    }
}

impl Machine<'_> {
    pub fn note_impossible_round(&mut self) {
        self.given_up |= self.style == Style::Tentative && self.has_indexed;
    }

    pub fn note_cut_off(&mut self) {
        self.given_up |= self.style == Style::Enumerating;
    }

    #[inline]
    pub fn weigh_effort(&mut self) {
        self.given_up |= self.style == Style::Enumerating
            && (self.paths > MAX_ENUMERATED_PATHS
                || self.questions > MAX_ENUMERATED_QUESTIONS
                || self.execution.instructions > MAX_ENUMERATED_INSTRUCTIONS);
    }

    /// Splits on what `operation` has just computed. The state must already be past it.
    pub fn enumerate(&mut self, state: &mut State, operation: &Operation) -> Flow {
        for result in operation.results() {
            let value = state.registers[result.index()];
            if let Value::Symbolic(term) = value
                && (self.terms.depends_on_draws(term)
                    || matches!(operation, Operation::Address { .. }))
            {
                self.split_if_few(state, value)?;
            }
        }
        Ok(())
    }
}
