//! Finding compilers.

use std::env;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::llvm;
use crate::error::{Diagnostic, Result};

/// The releases of clang whose output can be read.
pub const CLANG_VERSIONS: RangeInclusive<u32> = 14..=22;

/// `$PLINKO_CLANG`, else the release that matches our LLVM, else `clang`, else the newest.
pub fn clang() -> Result<PathBuf> {
    let preferred = [numbered(llvm::VERSION), "clang".to_owned()];
    let names = preferred
        .into_iter()
        .chain(CLANG_VERSIONS.rev().map(numbered));
    let remedy = "install it, as with `apt install clang-19`";
    find("clang", "PLINKO_CLANG", names, remedy)
}

/// The newest clang that is newer than our LLVM, to turn its kind of bitcode into text.
pub fn newer_clang() -> Option<PathBuf> {
    let newer = CLANG_VERSIONS
        .rev()
        .take_while(|&version| version > llvm::VERSION);
    newer.into_iter().find_map(clang_of)
}

/// A clang that can compile what our LLVM writes, which the chosen one may be too old for.
pub fn clang_for_our_bitcode() -> Result<PathBuf> {
    clang_of(llvm::VERSION).map_or_else(clang, Ok)
}

pub fn clang_of(version: u32) -> Option<PathBuf> {
    which::which(numbered(version)).ok()
}

pub fn rustc() -> Result<PathBuf> {
    find(
        "rustc",
        "PLINKO_RUSTC",
        ["rustc".to_owned()],
        "install Rust",
    )
}

fn numbered(version: u32) -> String {
    format!("clang-{version}")
}

fn find(
    tool: &str,
    variable: &str,
    names: impl IntoIterator<Item = String>,
    remedy: &str,
) -> Result<PathBuf> {
    let found = match env::var_os(variable).filter(|chosen| !chosen.is_empty()) {
        Some(chosen) => which::which(&chosen).map_err(|_| {
            let chosen = chosen.display();
            Diagnostic::new(format!("{tool} was not found at `{chosen}`"))
                .help(format!("correct or unset {variable}"))
        }),
        None => (names.into_iter())
            .find_map(|name| which::which(name).ok())
            .ok_or_else(|| {
                Diagnostic::new(format!("{tool} was not found on PATH"))
                    .help(format!("{remedy}, or set {variable} to its path"))
            }),
    };
    Ok(found?)
}
