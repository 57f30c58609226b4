//! The library code that is linked into programs as IR. It is compiled on first need, by the user's
//! own compilers so that it fits their headers, and cached.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::compile::{CLANG_FLAGS, Compiler, RUSTC_FLAGS, Unit};
use super::link::Purpose;
use super::llvm::{Exclusive, Linkage, Module};
use super::{cache, names, read, redirect, runtime, toolchain};
use crate::error::{Error, Result};
use crate::files;

/// The attribute that sets a model's functions apart from the user's.
pub const MARK: &str = "plinko-model";

pub struct Model {
    /// Under `runtime/`.
    source: &'static str,
    /// Whether a native replay needs it too, as it does what no system library provides.
    native: bool,
    /// Whether it is worth linking for the sake of an undefined symbol.
    may_define: fn(&str) -> bool,
}

/// A model uses only those after it.
const MODELS: &[Model] = &[
    Model {
        source: "rust/std.rs",
        native: true,
        may_define: |symbol| names::rust_path(symbol).is_some(),
    },
    Model {
        source: "rust/glue.c",
        native: true,
        may_define: |symbol| symbol.starts_with("__plinko_rust_"),
    },
    Model {
        source: "string.cpp",
        native: false,
        may_define: |symbol| {
            let members = [
                "_ZNSt7__cxx1112basic_stringIc",
                "_ZNKSt7__cxx1112basic_stringIc",
            ];
            symbol.starts_with("_ZStplIc") || members.iter().any(|start| symbol.starts_with(start))
        },
    },
    Model {
        source: "cxx/cxx.cpp",
        native: false,
        may_define: |symbol| {
            let starts = [
                "_Z",
                "__cxa_",
                "__dynamic_cast",
                "__gxx_",
                "__plinko_bucket",
                "__plinko_print",
            ];
            starts.iter().any(|start| symbol.starts_with(start))
        },
    },
    Model {
        source: "checks.c",
        native: true,
        may_define: |symbol| symbol.contains("_assert_fail"),
    },
    Model {
        source: "klee.c",
        native: true,
        may_define: |symbol| symbol.starts_with("klee_") || symbol.starts_with("__plinko_pse_"),
    },
    Model {
        source: "random.c",
        native: true,
        may_define: |symbol| {
            let parts = ["rand", "entropy", "__plinko_"];
            parts.iter().any(|part| symbol.contains(part))
        },
    },
    Model {
        source: "libc/libc.c",
        native: false,
        may_define: |symbol| !symbol.starts_with("llvm."),
    },
];

pub fn for_purpose(purpose: Purpose) -> impl Iterator<Item = &'static Model> {
    (MODELS.iter()).filter(move |model| model.native || purpose == Purpose::Verify)
}

impl Model {
    pub fn may_define(&self, symbol: &str) -> bool {
        (self.may_define)(symbol)
    }

    pub fn bitcode(&self, exclusive: &Exclusive, compiler: &Compiler<'_>) -> Result<Vec<u8>> {
        let is_rust = self.source.ends_with(".rs");
        let (toolchain, flags, texts) = match is_rust {
            true => (rustc_identity(compiler)?, RUSTC_FLAGS, Vec::new()),
            false => {
                let texts = [runtime::MODELS, runtime::headers()].concat();
                (clang_identity()?, CLANG_FLAGS, texts)
            }
        };
        let key = (toolchain, flags, texts, redirect::COMMON);
        cache::get_or_build(&self.source.replace('/', "-"), key, || {
            let folder = compiler.scratch().join("runtime");
            if !folder.exists() {
                runtime::unpack(runtime::MODELS, &folder)?;
            }
            let path = folder.join(self.source);
            let compiled = match is_rust {
                true => compile_rust_library(&path, compiler)?,
                false => compile_c_family(&path, compiler)?,
            };
            let ir = compiled.map_err(|complaints| {
                let source = self.source;
                Error::input(format!(
                    "the model `{source}` does not compile:\n{complaints}"
                ))
            })?;
            read::read(&Unit { path, ir }, exclusive, compiler, as_library)
        })
    }
}

fn rustc_identity(compiler: &Compiler<'_>) -> Result<Vec<u8>> {
    // The file is usually rustup's proxy, which stays the same from one release to the next.
    let mut rustc = Command::new(toolchain::rustc()?);
    rustc.arg("-vV");
    compiler.run(rustc)?.map_err(Error::input)
}

fn clang_identity() -> Result<Vec<u8>> {
    let stamp = |path: &Path| {
        (
            fs::canonicalize(path).ok(),
            fs::metadata(path).and_then(|file| file.modified()).ok(),
        )
    };
    let stamps = [&toolchain::clang()?, Path::new("/usr/include/c++")].map(stamp);
    Ok(format!("{stamps:?}").into_bytes())
}

fn compile_c_family(path: &Path, compiler: &Compiler<'_>) -> Result<Result<Vec<u8>, String>> {
    let is_cxx = path.extension().is_some_and(|extension| extension == "cpp");
    let mut clang = Command::new(toolchain::clang()?);
    clang.args(CLANG_FLAGS).args(["-fwrapv", "-fno-builtin"]);
    clang.arg(if is_cxx { "-std=gnu++17" } else { "-std=gnu11" });
    clang.arg("-I").arg(compiler.include_folder()).arg(path);
    compiler.run(clang)
}

/// Link-time optimisation is the one stable way to make rustc print the standard library's code.
/// It happens only on the way to an executable, which `true`, as the linker, then does not write.
fn compile_rust_library(path: &Path, compiler: &Compiler<'_>) -> Result<Result<Vec<u8>, String>> {
    let mut rustc = Command::new(toolchain::rustc()?);
    rustc.args(RUSTC_FLAGS);
    rustc.args(["-Clto=fat", "-Clinker=true", "--emit=llvm-ir,link"]);
    rustc.args(["--crate-name=library", "--out-dir"]);
    rustc.arg(compiler.scratch()).arg(path);
    match compiler.run(rustc)? {
        Ok(_) => {
            let ir = files::read_text(&compiler.scratch().join("library.ll"))?;
            Ok(Ok(without_debug_info(&ir).into_bytes()))
        }
        failed => Ok(failed),
    }
}

/// It is two thirds of the standard library's IR, and far cheaper to skip than to parse and strip.
fn without_debug_info(ir: &str) -> String {
    let mut kept = String::with_capacity(ir.len() / 2);
    for line in ir.lines().filter(|line| !line.starts_with("!llvm.dbg.")) {
        match line.split_once(" = ") {
            // Nodes of other kinds may refer to it, so an empty one stays.
            Some((id, node)) if id.starts_with('!') && node.contains("!DI") => {
                kept.extend([id, " = !{}"]);
            }
            _ => match line.rsplit_once(" !dbg !") {
                Some((code, rest)) => kept.extend([
                    code.trim_end_matches(','),
                    rest.trim_start_matches(|c: char| c.is_ascii_digit()),
                ]),
                None => kept.push_str(line),
            },
        }
        kept.push('\n');
    }
    kept
}

/// Makes each named definition one that is linked only if used, and that yields to the user's own.
fn as_library(module: &Module<'_>) {
    for symbol in module.symbols().into_iter().filter(|s| !s.is_declaration()) {
        let name = symbol.name();
        let is_local = matches!(
            symbol.linkage(),
            Linkage::LLVMInternalLinkage | Linkage::LLVMPrivateLinkage
        );
        if name == "main" {
            symbol.set_linkage(Linkage::LLVMInternalLinkage);
        } else if name.starts_with("llvm.") {
            // Such lists would drag in everything that they name.
            symbol.rename("");
            symbol.set_linkage(Linkage::LLVMPrivateLinkage);
        } else if !is_local || names::rust_path(&name).is_some() {
            symbol.set_linkage(Linkage::LLVMLinkOnceAnyLinkage);
        }
    }
    for alias in module.aliases() {
        alias.set_linkage(Linkage::LLVMLinkOnceAnyLinkage);
    }
    redirect::redirect(module, None);
    for function in module
        .functions()
        .into_iter()
        .filter(|f| !f.is_declaration())
    {
        function.mark(MARK);
    }
}
