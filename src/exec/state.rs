//! A set of runs that are at the same place, and what they have done so far.

use std::rc::Rc;

use super::flow::Pc;
use super::guard::Guard;
use super::harness::Record;
use super::knowledge::Knowledge;
use super::memory::Memory;
use super::value::Value;
use crate::term::{Term, Terms};

#[derive(Clone)]
pub struct State {
    pub pc: Pc,
    /// Those of the innermost function. The callers' are kept once, in their activations.
    pub registers: Vec<Value>,
    pub memory: Memory,
    pub guard: Guard,
    /// What follows from the guard, the assumptions and the absence of faults.
    pub knowledge: Knowledge,
    /// The terms that have been split on since the last merge, with their values.
    pub pins: Rc<Vec<(Term, u128)>>,
    pub record: Box<Record>,
}

impl State {
    pub fn new(memory: Memory) -> Self {
        Self {
            pc: 0,
            registers: Vec::new(),
            memory,
            guard: Guard::root(),
            knowledge: Knowledge::default(),
            pins: Rc::default(),
            record: Box::default(),
        }
    }

    /// Notes that `term` has the value `bits` in all of this state's runs.
    pub fn pin(&mut self, terms: &Terms, term: Term, bits: u128) {
        Rc::make_mut(&mut self.pins).push((term, bits));
        let holders = self
            .registers
            .iter_mut()
            .filter(|value| **value == Value::Symbolic(term));
        holders.for_each(|value| *value = value.constant(terms, bits));
    }

    pub fn pinned(&self, terms: &Terms, value: Value) -> Value {
        let pin = self
            .pins
            .iter()
            .rfind(|pin| Value::Symbolic(pin.0) == value);
        pin.map_or(value, |pin| value.constant(terms, pin.1))
    }

    /// Lets go of what only a running state needs.
    pub fn retire(&mut self) {
        self.registers = Vec::new();
        self.memory = Memory::default();
    }
}
