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
        let results = match primitive {
            Primitive::Intrinsic(intrinsic) => {
                let results = self.intrinsic(state, intrinsic, &arguments.values, width);
                results.ok_or_else(|| self.mismatch(state, &arguments))?
            }
            _ => self
                .evaluate(state, primitive, &arguments, width)?
                .map_or(Results::new(), |it| smallvec![it]),
        };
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

    fn evaluate(
        &mut self,
        state: &mut State,
        primitive: Primitive,
        arguments: &Arguments,
        width: u32,
    ) -> Flow<Option<Value>> {
        Ok(Some(match primitive {
            Primitive::Harness(call) => return self.harness(state, call, arguments),
            Primitive::Math(math) => {
                self.compute(state, Function::Math(math), &arguments.values, width)?
            }
            Primitive::Split => {
                let [value] = self.take(state, arguments)?;
                let bits =
                    self.concrete(state, value, "a value that a library needs to be concrete")?;
                value.constant(self.terms, bits)
            }
            Primitive::IsConcrete => {
                let [value] = self.take(state, arguments)?;
                Value::truth(value.bits().is_some())
            }
            Primitive::Unmodelled => {
                let what = self.text(state, arguments, 0)?;
                self.poison(
                    width,
                    unsupported(format!("{what}, on which a result depends")),
                )
            }
            Primitive::Identity => self.take::<1>(state, arguments)?[0],
            Primitive::Ignore => Value::new(width, 0),
            Primitive::SaveStack => Value::word(self.top().locals.len() as u64),
            Primitive::Malloc | Primitive::Calloc | Primitive::Realloc => {
                self.allocate(state, primitive, arguments)?
            }
            _ => return self.act(state, primitive, arguments),
        }))
    }

    /// The primitives that are called for their effect.
    fn act(
        &mut self,
        state: &mut State,
        primitive: Primitive,
        arguments: &Arguments,
    ) -> Flow<Option<Value>> {
        match primitive {
            Primitive::CopyBytes | Primitive::FillBytes => {
                let [to, source, length] = self.take_words(state, arguments)?;
                let length =
                    self.concrete(state, length, "the length of a block of memory")? as u64;
                match primitive {
                    Primitive::CopyBytes => self.copy_bytes(state, to, source, length)?,
                    _ => self.fill_bytes(state, to, arguments.values[1], length)?,
                }
                return Ok(Some(to));
            }
            Primitive::Free => {
                let [address] = self.take_words(state, arguments)?;
                self.free(state, address)?;
            }
            Primitive::Forget => arguments
                .values
                .last()
                .into_iter()
                .for_each(|&it| self.forget(state, it)),
            Primitive::RestoreStack => {
                let [mark] = self.take(state, arguments)?;
                let newer = self
                    .top()
                    .locals
                    .iter()
                    .skip(mark.bits().map_or(usize::MAX, |it| it as usize));
                newer.for_each(|&local| state.memory.release(local));
            }
            Primitive::VaStart => {
                let [list] = self.take_words(state, arguments)?;
                self.start_argument_list(state, list)?;
            }
            Primitive::VaCopy => {
                let [to, from] = self.take_words(state, arguments)?;
                let size = argument_list(self.program.architecture, 0)
                    .iter()
                    .map(|it| it.width(self.terms) / 8)
                    .sum::<u32>();
                self.copy_bytes(state, to, from, size.into())?;
            }
            _ => return Err(self.depart(state, primitive, arguments)?),
        }
        Ok(None)
    }

    /// The primitives that do not return.
    fn depart(
        &mut self,
        state: &mut State,
        primitive: Primitive,
        arguments: &Arguments,
    ) -> Flow<Interrupt> {
        let cause = match primitive {
            Primitive::Exit => {
                let loops = self
                    .stack
                    .iter_mut()
                    .flat_map(|activation| &mut activation.loops);
                loops.for_each(Progress::note_departure);
                return Ok(Interrupt::End(End::Finished));
            }
            Primitive::Unwind => {
                let resumed = arguments
                    .values
                    .first()
                    .is_some_and(|flag| flag.bits() != Some(0));
                if !resumed {
                    self.note_throw(state);
                }
                return Ok(Interrupt::Unwind);
            }
            Primitive::Fault => Cause::Fault {
                kind: self.text(state, arguments, 0)?,
                detail: self.text(state, arguments, 1)?,
            },
            Primitive::Unsupported => unsupported(self.text(state, arguments, 0)?),
            _ => Fault::Abort.with("the program aborted"),
        };
        Ok(self.stop(state, cause))
    }

    fn allocate(
        &mut self,
        state: &mut State,
        primitive: Primitive,
        arguments: &Arguments,
    ) -> Flow<Value> {
        let size = |machine: &mut Self, state: &mut State, size| {
            machine.concrete(state, size, "the size of an allocation")
        };
        if primitive == Primitive::Malloc {
            let [bytes] = self.take_words(state, arguments)?;
            let bytes = size(self, state, bytes)?;
            return self.allocate_on_heap(state, bytes, false);
        }
        let [first, bytes] = self.take_words(state, arguments)?;
        let bytes = size(self, state, bytes)?;
        if primitive == Primitive::Realloc {
            return self.reallocate(state, first, bytes);
        }
        let count = size(self, state, first)?;
        self.allocate_on_heap(state, count * bytes, true)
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

    fn start_argument_list(&mut self, state: &mut State, mut list: Value) -> Flow {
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
