//! Building a program to run on the processor, against `runtime/replay/`.
//!
//! Only the sources of randomness and Rust's glue are replaced by models. The C and C++ libraries are
//! the system's own, and nothing is lowered, so the result is a check on all of that.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::compile::{Compiler, Language};
use super::link::{Linker, Purpose};
use super::llvm::{self, Context, Exclusive, Value};
use super::{Sources, runtime, toolchain};
use crate::budget::Budget;
use crate::error::{Diagnostic, Error, Result};
use crate::files;

/// Checks that cost little and need no library. The passes wait until the program is linked.
const CHECKS: &[&str] = &[
    "-fsanitize=integer-divide-by-zero,shift-exponent,unreachable,return",
    "-fno-sanitize-recover=all",
    "-Xclang",
    "-disable-llvm-passes",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sanitizer {
    Address,
    Memory,
}

impl Sanitizer {
    /// Those that suit `sources`. Finding uninitialised reads needs every library rebuilt, but libc.
    pub fn for_sources(sources: &Sources) -> &'static [Self] {
        let is_c = |path: &PathBuf| Language::of(path).is_ok_and(|it| it == Language::C);
        match sources.files.iter().all(is_c) {
            true => &[Self::Address, Self::Memory],
            false => &[Self::Address],
        }
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Address => "-fsanitize=address",
            Self::Memory => "-fsanitize=memory",
        }
    }
}

pub struct Executable {
    pub path: PathBuf,
    /// The program's string literals, among which are the names of its events and values.
    pub strings: Vec<String>,
}

/// Builds into `folder`. `None` if that fails with a sanitizer, whose library may not be installed.
pub fn build_native(
    sources: &Sources,
    entry: &str,
    sanitizer: Option<Sanitizer>,
    folder: &Path,
    budget: &Budget,
) -> Result<Option<Executable>> {
    budget.enter("compiling");
    let compiler = Compiler::new(sources, budget)?;
    let overflow = (sources.check_overflow).then_some("-fsanitize=signed-integer-overflow");
    let flags = CHECKS.iter().copied().chain(overflow);
    let units =
        compiler.compile_all(&Vec::from_iter(flags.chain(sanitizer.map(Sanitizer::flag))))?;
    let (bitcode, strings, is_cxx) = Exclusive::with(|exclusive| {
        let context = Context::new().without_local_names();
        let linker = Linker::new(exclusive, &compiler, Purpose::Replay);
        let (module, entry) = linker.link(&context, &units, entry)?;
        module.function("main").inspect(|main| main.rename(""));
        entry.rename("__plinko_entry");
        let strings = module
            .variables()
            .into_iter()
            .filter_map(Value::initialiser);
        let strings = Vec::from_iter(strings.filter_map(Value::text));
        let is_cxx = |symbol: Value<'_>| symbol.is_declaration() && is_cxx_symbol(&symbol.name());
        let is_cxx = module.symbols().into_iter().any(is_cxx);
        Ok::<_, Error>((module.bitcode(), strings, is_cxx))
    })?;

    let (program, path) = (folder.join("program.bc"), folder.join("program"));
    files::write_whole(&program, &bitcode)?;
    runtime::unpack(runtime::REPLAY, folder)?;
    let mut clang = Command::new(toolchain::clang_for_our_bitcode()?);
    // Fixed addresses can be looked up in the file, and binding early spares each run the work.
    clang.args(["-w", "-no-pie", "-Wl,-z,now", "-ffp-contract=off"]);
    clang.args(sanitizer.map(Sanitizer::flag));
    clang
        .arg("-I")
        .arg(compiler.include_folder())
        .arg("-o")
        .arg(&path);
    clang.arg(program).arg(folder.join("replay.c")).arg("-lm");
    clang.args(is_cxx.then_some("-lstdc++"));
    match compiler.run(clang)? {
        Ok(_) => Ok(Some(Executable { path, strings })),
        Err(_) if sanitizer.is_some() => Ok(None),
        Err(complaints) => Err(Diagnostic::new(format!(
            "the program cannot be built natively:\n{complaints}"
        ))
        .help(format!(
            "replay needs every function defined, and clang {} or later",
            llvm::VERSION
        ))
        .into()),
    }
}

fn is_cxx_symbol(name: &str) -> bool {
    ["_Z", "__cxa_", "__gxx_"]
        .iter()
        .any(|start| name.starts_with(start))
}
