//! Inputs. The k-th input of one name is the same variable in every run.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::error::{Diagnostic, Result};
use crate::exec::execution::Input;
use crate::exec::machine::{Flow, Machine};
use crate::exec::memory::Access;
use crate::exec::primitives::Arguments;
use crate::exec::state::State;
use crate::exec::stops::unsupported;
use crate::exec::value::Value;
use crate::term::{Sort, mask};

/// The type of an input.
struct Declaration {
    /// Of one element in memory, in bytes.
    size: u64,
    sort: Sort,
    signed: bool,
    shape: Vec<usize>,
}

impl Machine<'_> {
    pub(super) fn raw_input(&mut self, state: &mut State, arguments: &Arguments) -> Flow {
        let [address, length, name] = self.take_words(state, arguments)?;
        let length = self.concrete(state, length, "the size of an input")? as u64;
        let declaration = match length {
            1 | 2 | 4 | 8 => Declaration {
                size: length,
                sort: Sort::Bits(8 * length as u32),
                signed: true,
                shape: Vec::new(),
            },
            _ => Declaration {
                size: 1,
                sort: Sort::Bits(8),
                signed: false,
                shape: vec![length as usize],
            },
        };
        self.input(state, address, name, declaration)
    }

    pub(super) fn typed_input(&mut self, state: &mut State, arguments: &Arguments) -> Flow {
        let [address, _, name, size, kind, rank, dimensions] = self.take_words(state, arguments)?;
        let number = |machine: &mut Self, state: &mut State, value| {
            machine
                .concrete(state, value, "the size of an input")
                .map(|bits| bits as u64)
        };
        let (size, kind) = (number(self, state, size)?, number(self, state, kind)?);
        let mut shape = Vec::new();
        for index in 0..number(self, state, rank)? {
            let dimension = self.beyond(dimensions, 8 * index);
            let dimension = self.load(state, dimension, 64)?;
            shape.push(number(self, state, dimension)? as usize);
        }
        if !(1..=16).contains(&size) {
            return Err(self.stop(
                state,
                unsupported(format!("an input whose elements have {size} bytes")),
            ));
        }
        let sort = if kind == 2 {
            Sort::Bool
        } else {
            Sort::Bits(8 * size as u32)
        };
        self.input(
            state,
            address,
            name,
            Declaration {
                size,
                sort,
                signed: kind == 1,
                shape,
            },
        )
    }

    fn input(
        &mut self,
        state: &mut State,
        address: Value,
        name: Value,
        declaration: Declaration,
    ) -> Flow {
        let name = self.read_string(state, name, "the name of an input")?;
        let count = declaration
            .shape
            .iter()
            .fold(1, |count: u64, &length| count.saturating_mul(length as u64));
        let mut start = 0;
        if count > 0 {
            let (object, offset) = self.stretch(
                state,
                address,
                count.saturating_mul(declaration.size),
                Access::Write,
            )?;
            start = object.start() + offset;
        }
        let place = self.next_input(state, name, &declaration);
        self.lengthen(state, place, &declaration, count as usize)?;
        for index in 0..count {
            self.budget.check()?;
            let element = Value::of(
                self.terms,
                self.execution.inputs[place].elements[index as usize],
            );
            let element = element.resize(self.terms, 8 * declaration.size as u32);
            self.store(
                state,
                Value::word(start + index * declaration.size),
                element,
            )?;
        }
        Ok(())
    }

    fn next_input(&mut self, state: &mut State, name: String, declaration: &Declaration) -> usize {
        let entry = self.catalogue.inputs.entry(name.clone());
        let ordinal = state.record.inputs.increment(entry.index() as u32) as usize;
        let places = entry.or_default();
        if ordinal == places.len() {
            places.push(self.execution.inputs.len());
            self.execution.inputs.push(Input {
                name: if ordinal == 0 {
                    name
                } else {
                    format!("{name}#{}", ordinal + 1)
                },
                shape: declaration.shape.clone(),
                signed: declaration.signed,
                elements: Vec::new(),
            });
        }
        places[ordinal]
    }

    /// Makes the elements that are missing. Runs that give an array different lengths share its start.
    fn lengthen(
        &mut self,
        state: &State,
        place: usize,
        declaration: &Declaration,
        count: usize,
    ) -> Flow {
        let input = &mut self.execution.inputs[place];
        let same_sort = input
            .elements
            .first()
            .is_none_or(|&first| self.terms.sort(first) == declaration.sort);
        if !same_sort || input.shape.len() != declaration.shape.len() {
            let what = format!(
                "the input `{}`, whose type differs from run to run",
                input.name
            );
            return Err(self.stop(state, unsupported(what)));
        }
        if count > input.elements.len() {
            input.shape.clone_from(&declaration.shape);
        }
        let fixed = self.settings.fixed_inputs.get(&input.name);
        for index in input.elements.len()..count {
            self.budget.check()?;
            let element = match fixed {
                // Too few values are reported at the end, when the length is known.
                Some(values) => {
                    let bits = values
                        .get(index)
                        .map_or(Ok(0), |value| bits_of(value, input, declaration.sort))?;
                    Value::new(declaration.sort.width(), bits).term(self.terms)
                }
                None => self
                    .terms
                    .input(&element_name(input, index), declaration.sort),
            };
            input.elements.push(element);
        }
        Ok(())
    }

    pub fn check_fixed_inputs(&self) -> Result<()> {
        for Input { name, elements, .. } in &self.execution.inputs {
            if let Some(values) = self
                .settings
                .fixed_inputs
                .get(name)
                .filter(|it| it.len() != elements.len())
            {
                let (needed, given) = (elements.len(), values.len());
                let plural = if needed == 1 { "" } else { "s" };
                let message = format!(
                    "the input `{name}` takes {needed} value{plural}, and was given {given}"
                );
                return Err(Diagnostic::new(message)
                    .help("give an array flat, as NAME=V,V,...")
                    .into());
            }
        }
        Ok(())
    }
}

fn element_name(input: &Input, index: usize) -> String {
    let mut name = input.name.clone();
    for level in 0..input.shape.len() {
        let below: usize = input.shape[level + 1..].iter().product();
        name += &format!("[{}]", index / below % input.shape[level]);
    }
    name
}

fn bits_of(value: &BigInt, input: &Input, sort: Sort) -> Result<u128> {
    let all = BigInt::from(mask(sort.width()));
    let greatest = if input.signed { &all >> 1 } else { all.clone() };
    let least = &greatest - &all;
    let bits = (least <= *value && *value <= greatest).then(|| (value & all).to_u128());
    bits.flatten().ok_or_else(|| {
        let message = format!("the input `{}` cannot be {value}", input.name);
        Diagnostic::new(message)
            .help(format!("its type goes from {least} to {greatest}"))
            .into()
    })
}
