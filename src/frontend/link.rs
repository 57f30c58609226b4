//! Linking the user's modules and the models that they need into one, with nothing unreachable.

use super::compile::{Compiler, Unit};
use super::llvm::{Context, Exclusive, Linkage, Module, Value};
use super::{models, names, prepare, read, redirect};
use crate::error::{Diagnostic, Error, Result};
use crate::ir::{Architecture, Primitive};

/// Who will run the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Verify,
    /// The processor, with the system's own C and C++ libraries.
    Replay,
}

pub struct Linker<'a> {
    exclusive: &'a Exclusive,
    compiler: &'a Compiler<'a>,
    purpose: Purpose,
}

impl<'a> Linker<'a> {
    pub fn new(exclusive: &'a Exclusive, compiler: &'a Compiler<'a>, purpose: Purpose) -> Self {
        Self {
            exclusive,
            compiler,
            purpose,
        }
    }

    /// The program and its entry function.
    pub fn link<'c>(
        &self,
        context: &'c Context,
        units: &[Unit],
        entry: &str,
    ) -> Result<(Module<'c>, Value<'c>)> {
        let program = context.empty_module();
        for unit in units {
            let bitcode = read::read(unit, self.exclusive, self.compiler, |module| {
                keep_unused_functions(module, entry);
            })?;
            let module = context.open(&bitcode).map_err(Error::internal)?;
            let path = unit.path.display();
            architecture(&module).map_err(|cause| Error::input(format!("`{path}` {cause}")))?;
            (program.link(module))
                .map_err(|cause| Error::input(format!("cannot link `{path}`: {cause}")))?;
        }
        let entry = find_entry(&program, entry)?;
        self.link_models(&program)?;
        resolve_symbols(&program, entry, self.purpose);
        program.run_passes(c"globaldce").map_err(Error::internal)?;
        Ok((program, entry))
    }

    fn link_models(&self, program: &Module<'_>) -> Result<()> {
        self.adapt(program);
        for model in models::for_purpose(self.purpose) {
            let is_wanted = |symbol: Value<'_>| {
                let name = symbol.name();
                Primitive::named(&name).is_none() && model.may_define(&name)
            };
            let symbols = program.symbols().into_iter();
            if (symbols.filter(|s| s.is_declaration() && s.is_used())).any(is_wanted) {
                let bitcode = model.bitcode(self.exclusive, self.compiler)?;
                let module = program.context().open(&bitcode).map_err(Error::internal)?;
                let refuse =
                    |cause| Error::input(format!("cannot link the library models: {cause}"));
                program.link(module).map_err(refuse)?;
                self.adapt(program);
            }
        }
        Ok(())
    }

    /// The rewritings that add calls of models. They leave alone what they have already done.
    fn adapt(&self, program: &Module<'_>) {
        redirect::redirect(program, Some(self.purpose));
        if self.purpose == Purpose::Verify {
            prepare::lower_exceptions(program);
        }
    }
}

/// The target of a module, or what is wrong with it.
pub fn architecture(module: &Module<'_>) -> Result<Architecture, String> {
    let target = module.target();
    let processor = match target.split('-').next() {
        None | Some("") => std::env::consts::ARCH,
        Some(processor) => processor,
    };
    let layout = module.layout();
    let is_usual = layout.is_little_endian() && layout.bits(module.context().pointer()) == 64;
    match processor {
        "x86_64" if is_usual => Ok(Architecture::X86_64),
        "aarch64" | "arm64" if is_usual => Ok(Architecture::AArch64),
        _ => Err(format!(
            "was compiled for `{target}`; only 64-bit x86 and little-endian AArch64 are supported"
        )),
    }
}

/// The linker drops an `inline` or local function that nothing calls, as the entry may be.
fn keep_unused_functions(module: &Module<'_>, entry: &str) {
    for function in candidates(module, entry) {
        if function.linkage() != Linkage::LLVMExternalLinkage && !function.is_used() {
            function.set_linkage(Linkage::LLVMWeakAnyLinkage);
        }
    }
}

/// The defined functions that `name` may mean: by symbol, or else as C++ or Rust spell it.
fn candidates<'c>(module: &Module<'c>, name: &str) -> Vec<Value<'c>> {
    if let Some(function) = module.function(name).filter(|f| !f.is_declaration()) {
        return vec![function];
    }
    let last = name.rsplit("::").next().unwrap_or(name);
    let is_meant = |function: &Value<'_>| {
        let symbol = function.name();
        !function.is_declaration() && symbol.contains(last) && {
            let path = names::readable(&symbol);
            path == name || path.ends_with(&format!("::{name}"))
        }
    };
    module.functions().into_iter().filter(is_meant).collect()
}

fn find_entry<'c>(program: &Module<'c>, name: &str) -> Result<Value<'c>> {
    let problem = match *candidates(program, name) {
        [entry] => return Ok(entry),
        [] => Diagnostic::new(format!("the program has no function `{name}`"))
            .help("a harness starts at `main`, or at the function named by --entry"),
        ref several => {
            let symbols: Vec<_> = several.iter().map(|function| function.name()).collect();
            Diagnostic::new(format!("`{name}` names more than one function"))
                .help(format!("choose one of {}", symbols.join(", ")))
        }
    };
    Err(problem.into())
}

/// Does what is left to a system's linker, and makes all but the entry fit to be dropped.
fn resolve_symbols(program: &Module<'_>, entry: Value<'_>, purpose: Purpose) {
    for alias in program.aliases() {
        alias.replace_uses(alias.operands()[0]);
        alias.set_linkage(Linkage::LLVMInternalLinkage);
    }
    for symbol in program.symbols() {
        let is_absent = symbol.linkage() == Linkage::LLVMExternalWeakLinkage;
        if symbol == entry {
            symbol.set_linkage(Linkage::LLVMExternalLinkage);
        } else if is_absent && purpose == Purpose::Verify {
            symbol.replace_uses(symbol.type_of().zero());
        } else if !symbol.is_declaration() && !symbol.name().starts_with("llvm.") {
            symbol.set_linkage(Linkage::LLVMInternalLinkage);
        }
    }
}
