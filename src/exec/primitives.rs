//! The external functions of [`Primitive`].

use smallvec::{SmallVec, smallvec};

use super::execution::{Cause, End};
use super::float::Function;
use super::intrinsics::Results;
use super::machine::{Flow, Interrupt, Machine};
use super::progress::Progress;
use super::state::State;
use super::stops::{Fault, unsupported};
use super::value::Value;
use crate::ir::{Architecture, Call, Primitive};

const SIZE: &str = "the size of an allocation";

/// What a primitive was called with.
pub struct Arguments<'c> {
    function: &'c str,
    values: SmallVec<[Value; 4]>,
}

impl Machine<'_> {
    pub fn primitive(
        &mut self,
        state: &mut State,
        primitive: Primitive,
        name: &str,
        call: &Call,
    ) -> Flow {
        let values = call
            .arguments
            .iter()
            .map(|argument| self.operand(state, argument.value));
        let arguments = Arguments {
            function: name,
            values: values.collect(),
        };
        let widths = &self.top().layout.code.widths;
        let width = call
            .results
            .first()
            .map_or(64, |result| widths[result.index()]);
        let results = self.evaluate(state, primitive, &arguments, width)?;
        self.assign_results(state, call, &results);
        Ok(())
    }

    /// The first `N` arguments.
    pub fn take<const N: usize>(
        &mut self,
        state: &State,
        arguments: &Arguments,
    ) -> Flow<[Value; N]> {
        arguments
            .values
            .first_chunk()
            .copied()
            .ok_or_else(|| self.mismatch(state, arguments))
    }

    /// The first `N` arguments, as 64-bit integers with no sign.
    pub fn take_words<const N: usize>(
        &mut self,
        state: &State,
        arguments: &Arguments,
    ) -> Flow<[Value; N]> {
        Ok(self
            .take(state, arguments)?
            .map(|value| value.resize(self.terms, 64)))
    }

    fn mismatch(&mut self, state: &State, arguments: &Arguments) -> Interrupt {
        self.stop(
            state,
            unsupported(format!(
                "a call of `{}` with too few arguments",
                arguments.function
            )),
        )
    }

    /// `width` is that of the first result.
    fn evaluate(
        &mut self,
        state: &mut State,
        primitive: Primitive,
        arguments: &Arguments,
        width: u32,
    ) -> Flow<Results> {
        let one = |value| smallvec![value];
        let none = |()| Results::new();
        match primitive {
            Primitive::Harness(call) => {
                self.harness(state, call, arguments).map(Results::from_iter)
            }
            Primitive::Intrinsic(intrinsic) => {
                let results = self.intrinsic(state, intrinsic, &arguments.values, width);
                results.ok_or_else(|| self.mismatch(state, arguments))
            }
            Primitive::Math(math) => self
                .compute(state, Function::Math(math), &arguments.values, width)
                .map(one),
            Primitive::Fault => {
                let (kind, detail) = (
                    self.text(state, arguments, 0)?,
                    self.text(state, arguments, 1)?,
                );
                Err(self.stop(state, Cause::Fault { kind, detail }))
            }
            Primitive::Unsupported => {
                let what = self.text(state, arguments, 0)?;
                Err(self.stop(state, unsupported(what)))
            }
            Primitive::Unmodelled => {
                let what = self.text(state, arguments, 0)?;
                Ok(one(self.poison(
                    width,
                    unsupported(format!("{what}, on which a result depends")),
                )))
            }
            Primitive::Split => {
                let [value] = self.take(state, arguments)?;
                let bits =
                    self.concrete(state, value, "a value that a library needs to be concrete")?;
                Ok(one(value.constant(self.terms, bits)))
            }
            Primitive::IsConcrete => self
                .take(state, arguments)
                .map(|[it]| one(Value::truth(it.bits().is_some()))),
            Primitive::Unwind => Err(self.throw(state, arguments)),
            Primitive::Exit => Err(self.exit()),
            Primitive::Abort => Err(self.stop(state, Fault::Abort.with("the program aborted"))),
            Primitive::Malloc => self.malloc(state, arguments).map(one),
            Primitive::Calloc => self.calloc(state, arguments).map(one),
            Primitive::Realloc => self.realloc(state, arguments).map(one),
            Primitive::Free => {
                let [address] = self.take_words(state, arguments)?;
                self.free(state, address).map(none)
            }
            Primitive::CopyBytes => self
                .block_operation(state, arguments, Self::copy_bytes)
                .map(one),
            Primitive::FillBytes => self
                .block_operation(state, arguments, Self::fill_bytes)
                .map(one),
            Primitive::Forget => {
                arguments
                    .values
                    .last()
                    .into_iter()
                    .for_each(|&it| self.forget(state, it));
                Ok(Results::new())
            }
            Primitive::SaveStack => Ok(one(Value::word(self.top().locals.len() as u64))),
            Primitive::RestoreStack => self.restore_stack(state, arguments).map(none),
            Primitive::VaStart => self.start_argument_list(state, arguments).map(none),
            Primitive::VaCopy => self.copy_argument_list(state, arguments).map(none),
            Primitive::Identity => self.take(state, arguments).map(|[it]| one(it)),
            Primitive::Ignore => Ok(one(Value::new(width, 0))),
        }
    }

    fn throw(&mut self, state: &mut State, arguments: &Arguments) -> Interrupt {
        let resumed = arguments
            .values
            .first()
            .is_some_and(|flag| flag.bits() != Some(0));
        if !resumed {
            self.note_throw(state);
        }
        Interrupt::Unwind
    }

    fn exit(&mut self) -> Interrupt {
        let loops = self
            .stack
            .iter_mut()
            .flat_map(|activation| &mut activation.loops);
        loops.for_each(Progress::note_departure);
        Interrupt::End(End::Finished)
    }

    fn malloc(&mut self, state: &mut State, arguments: &Arguments) -> Flow<Value> {
        let [size] = self.take_words(state, arguments)?;
        let size = self.concrete(state, size, SIZE)?;
        self.allocate_on_heap(state, size, false)
    }

    fn calloc(&mut self, state: &mut State, arguments: &Arguments) -> Flow<Value> {
        let [count, each] = self.take_words(state, arguments)?;
        let size = self.concrete(state, count, SIZE)? * self.concrete(state, each, SIZE)?;
        self.allocate_on_heap(state, size, true)
    }

    fn realloc(&mut self, state: &mut State, arguments: &Arguments) -> Flow<Value> {
        let [address, size] = self.take_words(state, arguments)?;
        let size = self.concrete(state, size, SIZE)?;
        self.reallocate(state, address, size)
    }

    fn block_operation(
        &mut self,
        state: &mut State,
        arguments: &Arguments,
        operation: fn(&mut Self, &mut State, Value, Value, u64) -> Flow,
    ) -> Flow<Value> {
        let [to, source, length] = self.take(state, arguments)?;
        let length = self.concrete(state, length, "the length of a block of memory")? as u64;
        operation(self, state, to, source, length).map(|()| to)
    }

    fn restore_stack(&mut self, state: &mut State, arguments: &Arguments) -> Flow {
        let [mark] = self.take(state, arguments)?;
        let older = mark.bits().map_or(usize::MAX, |count| count as usize);
        let newer = self.top().locals.iter().skip(older);
        newer.for_each(|&local| state.memory.release(local));
        Ok(())
    }

    fn copy_argument_list(&mut self, state: &mut State, arguments: &Arguments) -> Flow {
        let [to, from] = self.take_words(state, arguments)?;
        let fields = argument_list(self.program.architecture, 0);
        let bits: u32 = fields.iter().map(|field| field.width(self.terms)).sum();
        self.copy_bytes(state, to, from, (bits / 8).into())
    }

    /// The string that an argument points to; empty if it is null or missing.
    fn text(&mut self, state: &mut State, arguments: &Arguments, index: usize) -> Flow<String> {
        match arguments
            .values
            .get(index)
            .filter(|address| address.bits() != Some(0))
        {
            Some(&address) => self.read_string(state, address, "a message"),
            None => Ok(String::new()),
        }
    }

    fn start_argument_list(&mut self, state: &mut State, arguments: &Arguments) -> Flow {
        let [mut list] = self.take_words(state, arguments)?;
        let area = self.top().extra_arguments.map_or(0, |area| area.start());
        for field in argument_list(self.program.architecture, area) {
            self.store(state, list, field)?;
            list = self.beyond(list, (field.width(self.terms) / 8).into());
        }
        Ok(())
    }
}

/// The fields of a `va_list` that has used up the registers, and so reads everything from `area`.
fn argument_list(architecture: Architecture, area: u64) -> Vec<Value> {
    let (int, null, area) = (
        |bits| Value::new(32, bits),
        Value::word(0),
        Value::word(area),
    );
    match architecture {
        Architecture::X86_64 => vec![int(48), int(176), area, null],
        Architecture::AArch64 => vec![area, null, null, int(0), int(0)],
    }
}
