//! From `llvm-ir`'s types to ours.
//!
//! A value of any type becomes the list of its scalar leaves, so an operation on vectors is the same
//! operation on each lane, and taking a struct apart costs nothing but copies.

mod arithmetic;
mod call;
mod control;
mod function;
mod memory;
mod shapes;
mod vector;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::llvm::Module;
use super::prepare::{Prepared, address_of};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::ir::{Body, Function, FunctionId, Primitive, Program, address};
use function::Lowering;
use shapes::Shapes;

/// The most scalars that one value may hold.
pub const MAX_LEAVES: usize = 1 << 12;

/// Something that has no counterpart in our IR, as a noun phrase.
#[derive(Clone, Debug)]
struct Unsupported(String);

type Lowered<T = ()> = Result<T, Unsupported>;

fn unsupported<T>(what: &str) -> Lowered<T> {
    Err(Unsupported(what.to_owned()))
}

/// `module` is what `prepared` was made from, and is asked only for sizes.
pub fn lower(
    prepared: Prepared,
    module: &Module<'_>,
    check_overflow: bool,
    budget: &Budget,
) -> Result<Program> {
    let parsed = llvm_ir::Module::from_ir_str(&prepared.text).map_err(Error::internal)?;
    let definitions = parsed.functions.iter();
    let definitions: FxHashMap<_, _> = definitions.map(|it| (address_of(&it.name), it)).collect();
    let addresses = (0..).map(|index| address::of_function(FunctionId::new(index)));
    let notes: IndexMap<_, _> = addresses.zip(&prepared.functions).collect();
    let shapes = Shapes::new(module, &parsed.types);
    let functions = notes.iter().map(|(&address, &own_notes)| {
        budget.check()?;
        let body = match definitions.get(&Some(address)) {
            Some(function) => {
                Body::Code(Lowering::new(&shapes, &notes, own_notes, check_overflow).code(function))
            }
            None => Primitive::named(&own_notes.symbol).map_or(Body::Missing, Body::Primitive),
        };
        let name = own_notes.name.clone();
        Ok(Function { name, body })
    });
    Ok(Program {
        functions: functions.collect::<Result<_>>()?,
        globals: prepared.globals,
        sites: prepared.sites,
        constructors: prepared.constructors,
        entry: prepared.entry,
        architecture: prepared.architecture,
    })
}
