//! Entering and leaving functions, by return or by exception.

use std::collections::BTreeMap;

use super::flow::{Layout, Live, Pc, Step};
use super::machine::{Activation, Caller, Flow, Interrupt, Machine};
use super::progress::Progress;
use super::state::State;
use super::stops::{Fault, unsupported_because};
use super::value::Value;
use crate::error::{Error, Result};
use crate::ir::address::ObjectId;
use crate::ir::{
    Argument, Body, Call, Code, Exit, FunctionId, Instruction, Operation, Register, Terminator,
};

const MAX_DEPTH: usize = 100_000;

/// A call whose arguments are in place.
pub struct Entry {
    function: FunctionId,
    registers: Vec<Value>,
    /// The copies of arguments passed in memory.
    locals: Vec<ObjectId>,
    extra_arguments: Option<ObjectId>,
}

impl Entry {
    /// Parameters with no argument are undefined.
    pub fn new(function: FunctionId, code: &Code, arguments: impl Iterator<Item = Value>) -> Self {
        let mut registers = Vec::with_capacity(code.widths.len());
        registers.extend(arguments.take(code.parameters));
        registers.extend(
            code.widths[registers.len()..]
                .iter()
                .map(|&width| Value::Undefined { width }),
        );
        Self {
            function,
            registers,
            locals: Vec::new(),
            extra_arguments: None,
        }
    }
}

impl<'a> Machine<'a> {
    /// Does a primitive on the spot, and interrupts the state for any other function.
    #[inline]
    pub fn call(&mut self, state: &mut State, call: &Call) -> Flow {
        let address = match state.moved(call.callee) {
            Value::Concrete { bits, .. } => bits,
            callee => self.concrete(state, callee, "a function pointer")?,
        } as u64;
        let Some(function) = self.program.function_at(address) else {
            let cause = match address {
                0 => Fault::NullPointer.with("call through a null pointer"),
                _ => Fault::InvalidCall.with("call through a pointer to no function"),
            };
            return Err(self.stop(state, cause));
        };
        let callee = &self.program[function];
        match &callee.body {
            Body::Code(code) => Err(Interrupt::Call(self.prepare(
                state,
                function,
                code,
                &call.arguments,
            )?)),
            Body::Primitive(primitive) => self.primitive(state, *primitive, &callee.name, call),
            Body::Missing => {
                let message = format!(
                    "cannot model a call of the external function `{}`",
                    callee.name
                );
                Err(self.stop(
                    state,
                    unsupported_because(message, "add the file that defines it"),
                ))
            }
        }
    }

    fn prepare(
        &mut self,
        state: &mut State,
        function: FunctionId,
        code: &Code,
        arguments: &[Argument],
    ) -> Flow<Entry> {
        if self.stack.len() >= MAX_DEPTH {
            let message = format!("the call depth is over the limit of {MAX_DEPTH}");
            return Err(self.stop(
                state,
                unsupported_because(message, "look for a recursion with no end"),
            ));
        }
        // Only a call that does not match the function's declaration has other widths.
        let values = arguments
            .iter()
            .zip(&code.widths)
            .map(|(it, &width)| state.moved(it.value).resize(self.terms, width));
        let mut entry = Entry::new(function, code, values);
        let (named, extra) = arguments.split_at(arguments.len().min(code.parameters));
        for (argument, register) in named.iter().zip(&mut entry.registers) {
            if let Some(size) = argument.copied_bytes {
                let copy = self.allocate_on_stack(state, size.into())?;
                self.copy_bytes(state, Value::word(copy.start()), *register, size)?;
                *register = Value::word(copy.start());
                entry.locals.push(copy);
            }
        }
        if code.variadic {
            entry.extra_arguments = Some(self.spill(state, extra)?);
            entry.locals.extend(entry.extra_arguments);
        }
        Ok(entry)
    }

    /// Lays arguments out as a caller does on its stack once the registers are used up.
    fn spill(&mut self, state: &mut State, arguments: &[Argument]) -> Flow<ObjectId> {
        let (mut offsets, mut end) = (Vec::new(), 0u64);
        for argument in arguments {
            let scalar =
                u64::from(state.moved(argument.value).width(self.terms)).next_multiple_of(64) / 8;
            offsets.push(end.next_multiple_of(scalar));
            end = end.next_multiple_of(scalar)
                + argument.copied_bytes.unwrap_or(scalar).next_multiple_of(8);
        }
        let area = self.allocate_on_stack(state, end.into())?;
        for (argument, offset) in arguments.iter().zip(offsets) {
            let (address, value) = (
                Value::word(area.start() + offset),
                state.moved(argument.value),
            );
            match argument.copied_bytes {
                Some(size) => self.copy_bytes(state, address, value, size)?,
                None => self.store(state, address, value)?,
            }
        }
        Ok(area)
    }

    #[inline]
    pub fn enter(&mut self, state: &mut State, entry: Entry) -> Flow {
        let Entry {
            function,
            registers,
            locals,
            extra_arguments,
        } = entry;
        let Body::Code(code) = &self.program[function].body else {
            return Err(Error::internal("entering a function that has no code").into());
        };
        self.check_limits()?;
        let recursion = self.deepen(state, function)?;
        let layout = self.layouts[function.index()].get_or_init(|| {
            Layout::new(
                self.program,
                function,
                code,
                self.stack.last().map(|caller| caller.layout),
            )
        });
        let caller = Caller {
            pc: std::mem::take(&mut state.pc),
            site: self.site,
            registers: std::mem::replace(&mut state.registers, registers),
        };
        self.active[function.index()].push(self.stack.len());
        self.stack.push(Activation {
            function,
            layout,
            caller,
            entered_under: state.guard.position(),
            ready: Vec::new(),
            waiting: BTreeMap::new(),
            returned: Vec::new(),
            unwinding: Vec::new(),
            locals,
            extra_arguments,
            loops: layout.shapes.iter().map(|_| Progress::default()).collect(),
            recursion,
        });
        Ok(())
    }

    /// Treats a recursive call as the end of a round that the nearest call of the function began.
    #[inline]
    fn deepen(&mut self, state: &State, function: FunctionId) -> Flow<Progress> {
        let Some(outer) = self.active[function.index()]
            .last()
            .map(|&place| &self.stack[place])
        else {
            return Ok(Progress::start(self.allocator.issued()));
        };
        let mut progress = outer.recursion.clone();
        if outer.entered_under != state.guard.position() {
            progress.note_divergence();
        }
        let doubtful = progress.finish_round(self.unwind);
        self.check_progress(state, progress.exhausted, doubtful)?;
        Ok(progress)
    }

    pub fn release_locals(&mut self, state: &mut State) {
        self.top()
            .locals
            .iter()
            .for_each(|&local| state.memory.release(local));
    }

    #[inline]
    pub fn leave(&mut self) -> Activation<'a> {
        let finished = self.stack.pop().expect("there is a function to leave");
        self.active[finished.function.index()].pop();
        finished
    }

    #[inline]
    pub fn return_alone(&mut self, state: &mut State) -> Flow {
        self.release_locals(state);
        let Caller {
            pc,
            site,
            registers,
        } = self.leave().caller;
        self.site = site;
        self.continue_after_call(state, pc, registers)
    }

    pub fn resume_caller(&mut self, finished: Activation) -> Result<()> {
        let Activation {
            caller,
            returned,
            unwinding,
            ..
        } = finished;
        self.site = caller.site;
        for mut state in unwinding {
            (state.pc, state.registers) = (caller.pc, caller.registers.clone());
            self.unwind(state)?;
        }
        let returned = self.reduce_results(returned)?;
        let frames = std::iter::repeat_n(caller.registers, returned.len());
        for (mut state, registers) in returned.into_iter().rev().zip(frames) {
            let step = self.continue_after_call(&mut state, caller.pc, registers);
            self.proceed(state, step)?;
        }
        Ok(())
    }

    /// Gives a state that holds the results of the call at `pc` its caller's registers back.
    #[inline]
    fn continue_after_call(&mut self, state: &mut State, pc: Pc, registers: Vec<Value>) -> Flow {
        let (call, normal) = match &self.top().layout.steps[pc] {
            Step::Do(Instruction {
                operation: Operation::Call(call),
                ..
            }) => (call, None),
            Step::Leave {
                terminator:
                    Terminator {
                        exit: Exit::Invoke { call, .. },
                        ..
                    },
                edges,
                ..
            } => (call, edges.first()),
            _ => return Err(Error::internal("returning to a step that is no call").into()),
        };
        let results = std::mem::replace(&mut state.registers, registers);
        self.assign_results(state, call, &results);
        state.pc = pc + 1;
        normal.map_or(Ok(()), |edge| self.follow(state, edge))
    }

    /// Merges states whose registers are the results of a call.
    pub fn reduce_results(&mut self, states: Vec<State>) -> Result<Vec<State>> {
        let [first, _, ..] = &states[..] else {
            return Ok(states);
        };
        let result = |index| Live {
            register: Register::new(index),
            steers: false,
        };
        let live: Vec<_> = (0..first.registers.len()).map(result).collect();
        self.reduce(states, &live)
    }

    /// Results that the callee does not give are undefined.
    #[inline]
    pub fn assign_results(&mut self, state: &mut State, call: &Call, results: &[Value]) {
        let widths = &self.top().layout.code.widths;
        for (place, register) in call.results.iter().enumerate() {
            let width = widths[register.index()];
            let result = results
                .get(place)
                .map(|result| result.resize(self.terms, width));
            state.registers[register.index()] = result.unwrap_or(Value::Undefined { width });
        }
    }

    /// An exception has come out of the call at which `state` is.
    pub fn unwind(&mut self, mut state: State) -> Result<()> {
        if let Step::Leave { edges, .. } = &self.top().layout.steps[state.pc] {
            let step = self.follow(&mut state, &edges[1]);
            return self.proceed(state, step);
        }
        self.release_locals(&mut state);
        let top = self.top();
        top.loops.iter_mut().for_each(Progress::note_departure);
        top.unwinding.push(state);
        Ok(())
    }
}
