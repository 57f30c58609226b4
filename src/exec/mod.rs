//! Symbolic execution: from a program to terms over its inputs and draws.
//!
//! A [`State`] stands for a set of runs. It forks at a branch that its runs disagree on, and the
//! parts merge again where they meet, so that a program with 2^n paths usually stays one state.
//!
//! | to change | see |
//! |---|---|
//! | which state runs next | `machine`, and `flow` for the order of a function's steps |
//! | when states fork, merge or are cut off | `fork`, `merge`, `progress`, `style` |
//! | what an instruction or an external function does | `operations`, `primitives`, `intrinsics` |
//! | inputs, draws, events | `harness` |

mod calls;
mod control;
mod execution;
mod float;
mod flow;
mod fork;
mod guard;
mod harness;
mod intrinsics;
mod knowledge;
mod machine;
mod memory;
mod merge;
mod operations;
mod primitives;
mod progress;
mod settings;
mod state;
mod stops;
mod style;
mod trie;
mod value;

use std::cell::OnceCell;

use indexmap::IndexMap;

pub use self::execution::{Assumption, Cause, End, Execution, Input, Origin, Run};
pub use self::settings::{Oracle, Settings, Unwind};

use self::calls::Entry;
use self::machine::{Flow, Interrupt, Machine};
use self::memory::{Allocator, Memory};
use self::state::State;
use self::style::Style;
use self::value::Value;
use crate::budget::Budget;
use crate::error::{Diagnostic, Error, Result};
use crate::ir::{Body, FunctionId, Harness, Program, SiteId};
use crate::term::Terms;

/// Runs the constructors of `program` and then its entry, on all inputs and draws at once.
pub fn execute(
    program: &Program,
    settings: &Settings,
    terms: &mut Terms,
    oracle: &mut dyn Oracle,
    budget: &Budget,
) -> Result<Execution> {
    for &style in Style::sequence(settings) {
        let layouts: Vec<_> = program.functions.iter().map(|_| OnceCell::new()).collect();
        let mut machine = Machine {
            program,
            settings,
            terms,
            oracle,
            budget,
            style,
            unwind: style.unwind(settings.unwind),
            given_up: false,
            has_indexed: false,
            layouts: &layouts,
            stack: Vec::new(),
            active: vec![Vec::new(); program.functions.len()],
            site: SiteId::new(0),
            compared: None,
            ended: Vec::new(),
            paths: 1,
            questions: 0,
            serials: 0,
            accounted: Default::default(),
            blamed: Default::default(),
            allocator: Allocator::new(program),
            pointers: Default::default(),
            floats: Default::default(),
            catalogue: Default::default(),
            execution: Execution {
                event_names: harness::mentioned(program, Harness::Event),
                value_names: harness::mentioned(program, Harness::Value),
                ..Execution::default()
            },
        };
        machine.run_program()?;
        if !machine.given_up {
            return machine.conclude();
        }
    }
    Err(Error::internal("every style of execution was given up"))
}

impl Machine<'_> {
    fn run_program(&mut self) -> Result<()> {
        let program = self.program;
        let mut states = vec![State::new(Memory::with_globals(self.terms, program))];
        for &function in program.constructors.iter().chain([&program.entry]) {
            let mut returned = Vec::new();
            for state in states {
                returned.extend(self.run_function(state, function)?);
                if self.given_up {
                    return Ok(());
                }
            }
            states = self.reduce_results(returned)?;
        }
        states
            .into_iter()
            .try_for_each(|state| self.dispatch(state, Interrupt::End(End::Finished)))
    }

    /// The states that return from an outermost call.
    fn run_function(&mut self, mut state: State, function: FunctionId) -> Result<Vec<State>> {
        let interrupt = self
            .outermost_call(&mut state, function)
            .map_or_else(|it| it, Interrupt::Call);
        self.dispatch(state, interrupt)?;
        let Some(mut finished) = self.drain()? else {
            return Ok(Vec::new());
        };
        for state in finished.unwinding {
            self.report_uncaught(state)?;
        }
        finished
            .returned
            .iter_mut()
            .for_each(|state| state.registers.clear());
        Ok(finished.returned)
    }

    /// `main` is told of no arguments but the program's name, and of an empty environment.
    fn outermost_call(&mut self, state: &mut State, function: FunctionId) -> Flow<Entry> {
        let name = &self.program[function].name;
        let Body::Code(code) = &self.program[function].body else {
            return Err(Error::input(format!("the function `{name}` is not defined")).into());
        };
        match code.widths[..code.parameters] {
            [] => Ok(Entry::new(function, code, std::iter::empty())),
            [32, 64] | [32, 64, 64] => {
                let text = self.allocate_on_heap(state, 8, true)?;
                self.store(state, text, Value::word(u64::from_le_bytes(*b"harness\0")))?;
                let list = self.allocate_on_heap(state, 16, true)?;
                self.store(state, list, text)?;
                let arguments = [Value::new(32, 1), list, self.beyond(list, 8)];
                Ok(Entry::new(function, code, arguments.into_iter()))
            }
            _ => {
                let mistake = Diagnostic::new(format!("the entry `{name}` takes parameters"));
                Err(
                    Error::from(mistake.help("call it from a function that makes them inputs"))
                        .into(),
                )
            }
        }
    }

    fn conclude(mut self) -> Result<Execution> {
        self.check_fixed_inputs()?;
        let mut by_end: IndexMap<End, Vec<State>> = IndexMap::new();
        for (end, state) in std::mem::take(&mut self.ended) {
            by_end.entry(end).or_default().push(state);
        }
        // Each state must outlive all merges, or the others would claim its runs.
        let mut ended = Vec::new();
        for (end, states) in by_end {
            let states = if self.settings.merge {
                vec![self.merge(states, &[])?]
            } else {
                states
            };
            ended.extend(states.into_iter().map(|state| (end.clone(), state)));
        }
        for (end, state) in &mut ended {
            self.budget.check()?;
            if self.settings.merge {
                state.guard.shed_redundant();
            }
            let run = state.to_run(self.terms, end.clone(), &self.execution);
            self.execution.runs.push(run);
        }
        Ok(self.execution)
    }
}
