//! From source files to an [`ir::Program`](crate::ir::Program).
//!
//! Each file is compiled to IR ([`compile`]) and checked ([`read`]). The modules are linked with the
//! [`models`] that they need ([`link`]), rewritten so that nothing is lost on the way through the
//! `llvm-ir` crate ([`prepare`]), and lowered ([`lower`]). No step may remove a fault from the
//! program, and whatever cannot be expressed becomes an error only for a run that reaches it.

mod cache;
mod compile;
mod link;
mod llvm;
mod lower;
mod models;
mod names;
mod native;
mod newer;
mod prepare;
mod read;
mod redirect;
mod runtime;
mod toolchain;

use std::path::PathBuf;

use crate::budget::Budget;
use crate::error::Result;
use crate::ir::Program;

pub use names::{is_user_file, readable};
pub use native::{Executable, Sanitizer, build_native};
pub use runtime::headers;

/// The files of a program, and how to compile them.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// Any mix of C, C++, Rust, and LLVM text or bitcode, told apart by extension.
    pub files: Vec<PathBuf>,
    /// Macros for C and C++, each `NAME` or `NAME=VALUE`. Rust sees them as `cfg` options.
    pub defines: Vec<String>,
    /// Folders to search for headers.
    pub include_dirs: Vec<PathBuf>,
    /// Further arguments for clang.
    pub compiler_flags: Vec<String>,
    /// Makes signed overflow in C and C++ a fault, and any overflow in Rust a panic.
    pub check_overflow: bool,
}

/// Compiles and links `sources` into a program that starts at the function `entry`.
pub fn load(sources: &Sources, entry: &str, budget: &Budget) -> Result<Program> {
    budget.enter("compiling");
    let compiler = compile::Compiler::new(sources, budget)?;
    let units = compiler.compile_all(&[])?;
    budget.enter("linking");
    llvm::Exclusive::with(|exclusive| {
        let context = llvm::Context::new().without_local_names();
        let linker = link::Linker::new(exclusive, &compiler, link::Purpose::Verify);
        let (module, entry) = linker.link(&context, &units, entry)?;
        let prepared = prepare::prepare(&module, entry)?;
        lower::lower(prepared, &module, sources.check_overflow, budget)
    })
}
