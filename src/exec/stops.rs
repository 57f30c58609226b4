//! Faults, unsupported constructs and undefined values, and the places that they are blamed on.
//!
//! The executor cannot tell whether a state is possible, so nothing that a program does is an error
//! here. It is recorded with its condition, and the state goes on with the runs that avoid it.

use std::sync::Arc;

use super::execution::{Cause, Frame, Origin, Stop};
use super::machine::{Flow, Interrupt, Machine};
use super::state::State;
use super::value::Value;
use crate::error::{Diagnostic, Location};
use crate::ir::Site;
use crate::term::{Op, Term, TermSet, Terms};

/// A stack trace keeps this many of the innermost frames.
const MAX_FRAMES: usize = 64;

#[derive(Clone, Copy)]
pub enum Fault {
    OutOfBounds,
    NullPointer,
    UseAfterFree,
    InvalidFree,
    WriteToConstant,
    DivisionByZero,
    DivisionOverflow,
    OversizedShift,
    SignedOverflow,
    InvalidConversion,
    Abort,
    Unreachable,
    UncaughtException,
    Uninitialised,
    InvalidDistribution,
    InvalidCall,
}

impl Fault {
    pub fn with(self, detail: impl Into<String>) -> Cause {
        let kind = match self {
            Self::OutOfBounds => "out-of-bounds",
            Self::NullPointer => "null-pointer",
            Self::UseAfterFree => "use-after-free",
            Self::InvalidFree => "invalid-free",
            Self::WriteToConstant => "write-to-constant",
            Self::DivisionByZero => "division-by-zero",
            Self::DivisionOverflow => "division-overflow",
            Self::OversizedShift => "oversized-shift",
            Self::SignedOverflow => "signed-overflow",
            Self::InvalidConversion => "invalid-conversion",
            Self::Abort => "abort",
            Self::Unreachable => "unreachable",
            Self::UncaughtException => "uncaught-exception",
            Self::Uninitialised => "uninitialised",
            Self::InvalidDistribution => "invalid-distribution",
            Self::InvalidCall => "invalid-call",
        };
        Cause::Fault {
            kind: kind.to_owned(),
            detail: detail.into(),
        }
    }
}

/// `what` is a noun phrase.
pub fn unsupported(what: impl std::fmt::Display) -> Cause {
    Cause::Unsupported(Diagnostic::new(format!("cannot model {what}")))
}

pub fn unsupported_because(message: impl Into<String>, help: &str) -> Cause {
    Cause::Unsupported(Diagnostic::new(message).help(help))
}

impl<'a> Machine<'a> {
    /// Ends all runs of the state.
    pub fn stop(&mut self, state: &State, cause: Cause) -> Interrupt {
        let origin = self.origin(cause);
        self.record_stop(state, Term::TRUE, origin);
        Interrupt::Stopped
    }

    /// Ends the runs in which `bad` holds.
    #[inline]
    pub fn fail_if(
        &mut self,
        state: &mut State,
        bad: Value,
        cause: impl FnOnce(&Self) -> Cause,
    ) -> Flow {
        self.fail_at(state, bad, |machine| machine.origin(cause(machine)))
    }

    /// Ends the runs in which `bad` holds, blaming an undefined part of `term`.
    pub fn fail_as_undefined(&mut self, state: &mut State, bad: Value, term: Term) -> Flow {
        self.account_for(term);
        self.fail_at(state, bad, |machine| {
            let tainted = |&term: &Term| {
                let mut operands = machine.terms.operands(term).iter().copied();
                operands.rfind(|&operand| machine.terms.depends_on_undefined(operand))
            };
            let culprit = std::iter::successors(Some(term), tainted)
                .last()
                .unwrap_or(term);
            Origin::clone(&machine.execution.undefined[&culprit])
        })
    }

    #[inline]
    pub fn fail_at(
        &mut self,
        state: &mut State,
        bad: Value,
        origin: impl FnOnce(&Self) -> Origin,
    ) -> Flow {
        let bad = self.known(state, bad);
        if bad.bits() == Some(0) {
            return Ok(());
        }
        let (bad, origin) = (bad.term(self.terms), origin(self));
        self.record_stop(state, bad, origin);
        if bad == Term::TRUE {
            return Err(Interrupt::Stopped);
        }
        let good = self.terms.not(bad);
        state.knowledge.assume(self.terms, good);
        Ok(())
    }

    fn record_stop(&mut self, state: &State, bad: Term, origin: Origin) {
        let guard = state.guard.term(self.terms);
        let condition = self.terms.and(guard, bad);
        let assumptions_before = self.execution.assumptions.len();
        self.execution.stops.push(Stop {
            condition,
            assumptions_before,
            draws_before: self.execution.draws.len(),
            origin,
        });
    }

    /// A value that is a fault, or an error, only if a result depends on it.
    pub fn poison(&mut self, width: u32, cause: Cause) -> Value {
        let term = Value::Undefined { width }.term(self.terms);
        self.execution
            .undefined
            .insert(term, Arc::new(self.origin(cause)));
        self.accounted.insert(term);
        self.blamed.insert(term);
        Value::Symbolic(term)
    }

    /// `value`, as something computes with it. Any part of it that is uninitialised, and has not
    /// been read before, is blamed on this place.
    #[inline]
    pub fn used(&mut self, value: Value) -> Value {
        if value.bits().is_some() {
            return value;
        }
        let term = value.term(self.terms);
        if self.terms.depends_on_undefined(term) {
            self.account_for(term);
        }
        Value::Symbolic(term)
    }

    /// `value`, as it comes out of memory. An earlier load may have met the same uninitialised part
    /// only in runs that it was not made in, so the first load that the facts leave it to is blamed.
    #[inline]
    pub fn loaded(&mut self, state: &State, value: Value) -> Value {
        let value = self.used(value);
        if let Value::Symbolic(term) = value
            && self.terms.depends_on_undefined(term)
            && !self.blamed.contains(&term)
        {
            let read = state.knowledge.facts(self.terms).simplify(self.terms, term);
            let parts = unseen_undefined(self.terms, read, &mut self.blamed);
            self.blame_here(parts);
        }
        value
    }

    fn account_for(&mut self, term: Term) {
        let parts = unseen_undefined(self.terms, term, &mut self.accounted);
        self.blame_here(parts);
    }

    fn blame_here(&mut self, parts: Vec<Term>) {
        if !parts.is_empty() {
            let cause =
                Fault::Uninitialised.with("a result depends on memory that was never initialised");
            let origin = Arc::new(self.origin(cause));
            self.execution
                .undefined
                .extend(parts.into_iter().map(|part| (part, origin.clone())));
        }
    }

    pub fn origin(&self, cause: Cause) -> Origin {
        let location = self.location();
        let frame = |site: &Site| Frame {
            function: site.function.to_string(),
            location: site.location.clone(),
        };
        let cause = match cause {
            Cause::Unsupported(diagnostic) => Cause::Unsupported(diagnostic.at(location.clone())),
            fault => fault,
        };
        Origin {
            cause,
            location,
            stack: self.sites().take(MAX_FRAMES).map(frame).collect(),
        }
    }

    /// The innermost line of the user's code, or failing that of any code.
    pub fn location(&self) -> Option<Location> {
        let located = || self.sites().filter(|site| site.location.is_some());
        located()
            .find(|site| site.is_user_code)
            .or_else(|| located().next())?
            .location
            .clone()
    }

    /// Innermost first, inlined calls included.
    fn sites(&self) -> impl Iterator<Item = &'a Site> {
        let program = self.program;
        let calls = self
            .stack
            .iter()
            .skip(1)
            .rev()
            .map(|activation| activation.caller.site);
        std::iter::once(self.site)
            .chain(calls)
            .flat_map(move |site| {
                std::iter::successors(program.sites.get(site.index()), move |site| {
                    Some(&program[site.inlined_at?])
                })
            })
    }
}

/// The undefined terms under `term` that are not yet `seen`.
fn unseen_undefined(terms: &Terms, term: Term, seen: &mut TermSet) -> Vec<Term> {
    let (mut pending, mut found) = (vec![term], Vec::new());
    while let Some(term) = pending.pop() {
        if terms.depends_on_undefined(term) && seen.insert(term) {
            pending.extend(terms.operands(term));
            found.extend(matches!(terms.op(term), Op::Undefined(_)).then_some(term));
        }
    }
    found
}
