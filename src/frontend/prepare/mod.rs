//! Rewrites a linked module so that it passes through the `llvm-ir` crate without loss.
//!
//! That crate truncates wide integers, has no value for `long double`, drops the element type of a
//! constant `getelementptr`, misnumbers unnamed functions, forgets where code was inlined, and panics
//! on some constants and names. So it is handed only instructions over plain operands. Initialisers,
//! all other constants, names and source lines are taken out here and travel beside the text.

mod constants;
mod exceptions;
mod locals;
mod sites;

use rustc_hash::FxHashMap;

use super::llvm::{Builder, Kind, Module, Opcode, Value};
use super::{link, names};
use crate::error::{Error, Result};
use crate::ir::{Architecture, FunctionId, Global, GlobalId, Operand, Site, SiteId, address};
use constants::Constants;
use sites::Sites;

pub use constants::{RELATIVE_UNIT, block_address};
pub use exceptions::lower_exceptions;

pub struct Prepared {
    /// IR in which every symbol is named by its address, in decimal after an `a`.
    pub text: String,
    /// By [`FunctionId`].
    pub functions: Vec<FunctionNotes>,
    pub globals: Vec<Global>,
    pub sites: Vec<Site>,
    pub constructors: Vec<FunctionId>,
    pub entry: FunctionId,
    pub architecture: Architecture,
}

pub struct FunctionNotes {
    pub symbol: String,
    /// Demangled.
    pub name: String,
    pub optimised: bool,
    /// For each instruction and terminator, in order.
    pub sites: Vec<SiteId>,
    /// The leaves of the constants that the function's first instructions stand for, one each.
    /// `None` where the constant has no value that we can compute.
    pub constants: Vec<Option<Vec<Operand>>>,
}

/// The address that a symbol's name in [`Prepared::text`] spells.
pub fn address_of(name: &str) -> Option<u64> {
    name.strip_prefix('a')?.parse().ok()
}

pub fn prepare(module: &Module<'_>, entry: Value<'_>) -> Result<Prepared> {
    let architecture = link::architecture(module).map_err(Error::internal)?;
    let unoptimised: Vec<_> = (module.functions().into_iter())
        .filter(|function| function.take_attribute("optnone"))
        .collect();
    let instructions = module.functions().into_iter().flat_map(Value::instructions);
    instructions
        .filter(|it| it.is_compiler_barrier())
        .for_each(Value::erase);
    locals::promote(module)?;
    lower_wide_switches(module)?;

    let (functions, variables) = (module.functions(), module.variables());
    let ids = (0..).map(FunctionId::new);
    let id_of: FxHashMap<_, _> = functions.iter().copied().zip(ids).collect();
    let addresses = addresses(&functions, &variables);
    let constants = Constants::new(module.layout(), &addresses);
    let globals = variables.iter().map(|&variable| constants.global(variable));
    let globals = globals.collect::<Result<_>>()?;
    let constructors = constructors(module).into_iter();
    let constructors = constructors.filter_map(|function| id_of.get(&function).copied());
    let constructors = constructors.collect();

    let mut sites = Sites::new(module.context());
    let mut notes = Vec::from_iter(functions.iter().map(|&function| {
        let symbol = function.name();
        let name = names::readable(&symbol);
        let constants = extract_constants(function, module, &constants);
        FunctionNotes {
            sites: sites.of_function(function, &name),
            symbol,
            name,
            optimised: true,
            constants,
        }
    }));
    for function in unoptimised {
        notes[id_of[&function].index()].optimised = false;
    }
    Ok(Prepared {
        text: bare_text(module, &addresses),
        functions: notes,
        globals,
        sites: sites.finish(),
        constructors,
        entry: id_of[&entry],
        architecture,
    })
}

/// The cases of a `switch` cannot be anything but literal, so a wide one becomes comparisons.
fn lower_wide_switches(module: &Module<'_>) -> Result<()> {
    let is_wide_switch = |instruction: Value<'_>| {
        instruction.opcode() == Some(Opcode::LLVMSwitch)
            && module.layout().bits(instruction.operands()[0].type_of()) > 64
    };
    let functions = module.functions().into_iter();
    if functions.flat_map(Value::instructions).any(is_wide_switch) {
        module
            .run_passes(c"lower-switch")
            .map_err(Error::internal)?;
    }
    Ok(())
}

fn addresses<'c>(functions: &[Value<'c>], variables: &[Value<'c>]) -> FxHashMap<Value<'c>, u64> {
    let of_functions = (0..).map(|index| address::of_function(FunctionId::new(index)));
    let of_variables = (0..).map(|index| address::of_global(GlobalId::new(index)));
    let functions = functions.iter().copied().zip(of_functions);
    functions
        .chain(variables.iter().copied().zip(of_variables))
        .collect()
}

/// In the order in which they run.
fn constructors<'c>(module: &Module<'c>) -> Vec<Value<'c>> {
    let list = module.variable(c"llvm.global_ctors");
    let entries = list.and_then(Value::initialiser).map(Value::operands);
    let mut entries = Vec::from_iter(entries.into_iter().flatten().filter_map(|entry| {
        let priority = entry.member(0)?.number(32)?;
        Some((priority, entry.member(1)?))
    }));
    entries.sort_by_key(|&(priority, _)| priority);
    entries.into_iter().map(|(_, function)| function).collect()
}

/// Replaces each constant that `llvm-ir` might spoil by a placeholder at the top of the function.
fn extract_constants<'c>(
    function: Value<'c>,
    module: &Module<'c>,
    constants: &Constants<'_, 'c>,
) -> Vec<Option<Vec<Operand>>> {
    let instructions = function.instructions();
    let Some(&first) = instructions.first() else {
        return Vec::new();
    };
    let builder = Builder::before(first, module);
    let mut placeholders = FxHashMap::default();
    let mut values = Vec::new();
    // A landing pad's clauses must stay constants, and nobody reads them any more.
    let is_pad = |instruction: &Value<'_>| instruction.opcode() == Some(Opcode::LLVMLandingPad);
    for instruction in instructions.into_iter().filter(|it| !is_pad(it)) {
        for (index, operand) in instruction.operands().into_iter().enumerate() {
            if operand.kind() == Kind::LLVMMetadataAsValueValueKind {
                // LLVM can print a node only as the argument of a function named like an intrinsic.
                instruction.set_operand(index, module.context().blank_metadata());
            } else if !is_plain(operand, module) {
                let placeholder = *placeholders.entry(operand).or_insert_with(|| {
                    values.push(constants.leaves(operand));
                    builder.placeholder(operand.type_of())
                });
                instruction.set_operand(index, placeholder);
            }
        }
    }
    values
}

fn is_plain(operand: Value<'_>, module: &Module<'_>) -> bool {
    match operand.kind() {
        Kind::LLVMConstantIntValueKind => {
            let integer = operand.type_of();
            !integer.is_vector() && module.layout().bits(integer) <= 64
        }
        Kind::LLVMFunctionValueKind
        | Kind::LLVMGlobalVariableValueKind
        | Kind::LLVMConstantPointerNullValueKind => true,
        _ => !operand.is_constant() || !operand.type_of().is_sized(),
    }
}

/// The module's text, without what has been taken out.
fn bare_text(module: &Module<'_>, addresses: &FxHashMap<Value<'_>, u64>) -> String {
    module.strip_debug_info();
    module
        .variables()
        .into_iter()
        .for_each(Value::remove_initialiser);
    // In two rounds, because a new name may be another symbol's old one.
    addresses.keys().for_each(|symbol| symbol.rename(""));
    for (symbol, address) in addresses {
        symbol.rename(&format!("a{address}"));
    }
    // An escape may spell a name that is not UTF-8. The flag would have the parser verify the module,
    // which it no longer passes, and abort.
    let text = module.text().replace('\\', "$");
    text.replace("\"Debug Info Version\"", "\"none\"")
}
