//! Turning IR from any producer, in any state, into verified bitcode of our own LLVM.

use std::process::Command;

use super::compile::{Compiler, Unit, not_an_option};
use super::llvm::{self, Context, Exclusive, Module};
use super::{newer, toolchain};
use crate::error::{Diagnostic, Result};
use crate::files;

const BITCODE_MAGIC: [&[u8]; 2] = [b"BC\xC0\xDE", b"\xDE\xC0\x17\x0B"];
const PRODUCERS: [&str; 2] = ["rustc version ", "clang version "];
/// For IR that names no layout, since LLVM's default would align `i64` to four bytes.
const HOST_LAYOUT: &std::ffi::CStr = c"e-m:e-i64:64-i128:128-f80:128-n8:16:32:64-S128";
const QUOTED_CHARACTERS: usize = 200;

/// Reads `unit` in a child process, and lets `adjust` change the module there.
pub fn read(
    unit: &Unit,
    exclusive: &Exclusive,
    compiler: &Compiler<'_>,
    adjust: impl FnOnce(&Module<'_>) -> Result<(), String>,
) -> Result<Vec<u8>> {
    let producer = producer(&unit.ir);
    let is_bitcode = BITCODE_MAGIC.iter().any(|magic| unit.ir.starts_with(magic));
    let refuse = |cause: &str| refusal(unit, producer.as_deref(), is_bitcode, cause);
    let ir = if !is_bitcode {
        newer::to_llvm_19(files::decode(&unit.ir).as_bytes())
    } else if producer.as_deref().is_some_and(is_newer) {
        newer::to_llvm_19(&disassemble(unit, compiler)?.map_err(|cause| refuse(&cause))?)
    } else {
        unit.ir.clone()
    };
    let outcome = llvm::isolated(exclusive, compiler.budget, || {
        let context = Context::new();
        let module = context.parse(&ir)?;
        if !module.has_layout() {
            module.set_layout(HOST_LAYOUT);
        }
        adjust(&module)?;
        let bitcode = module.bitcode();
        // The process is about to end.
        std::mem::forget(module);
        std::mem::forget(context);
        Ok(bitcode)
    })?;
    Ok(outcome.map_err(|cause| refuse(&cause))?)
}

/// The compiler that signed the IR. Bitcode holds the signature as plain bytes too.
fn producer(ir: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(ir);
    PRODUCERS.iter().find_map(|signature| {
        let (_, rest) = text.rsplit_once(signature)?;
        let mut numbers = rest.split(|c: char| !c.is_ascii_digit());
        let (major, minor) = (numbers.next()?, numbers.next()?);
        Some(format!(
            "{}{major}.{minor}",
            signature.replace("version ", "")
        ))
    })
}

fn is_newer(producer: &str) -> bool {
    const LAST_RUSTC_ON_OUR_LLVM: u32 = 86;
    let mut numbers = producer.split([' ', '.']).filter_map(|n| n.parse().ok());
    match producer.starts_with("rustc") {
        true => numbers.nth(1) > Some(LAST_RUSTC_ON_OUR_LLVM),
        false => numbers.next() > Some(llvm::VERSION),
    }
}

fn disassemble(unit: &Unit, compiler: &Compiler<'_>) -> Result<Result<Vec<u8>, String>> {
    let Some(clang) = toolchain::newer_clang() else {
        let cause = format!("its bitcode is newer than LLVM {}", llvm::VERSION);
        return Ok(Err(cause));
    };
    let mut clang = Command::new(clang);
    clang.args([
        "-S",
        "-emit-llvm",
        "-w",
        "-o-",
        "-xir",
        "-fno-crash-diagnostics",
    ]);
    clang.args(["-Xclang", "-disable-llvm-passes"]);
    clang.arg(not_an_option(&unit.path));
    compiler.run(clang)
}

fn refusal(unit: &Unit, producer: Option<&str>, is_bitcode: bool, cause: &str) -> Diagnostic {
    let first_line = cause.lines().next().unwrap_or_default();
    let printable = first_line.chars().filter(|c| !c.is_control());
    let cause: String = printable.take(QUOTED_CHARACTERS).collect();
    // LLVM's parser starts with the name of its buffer, which is empty, and then the place.
    let cause = match cause.strip_prefix(':') {
        Some(placed) => format!("line {}", placed.replacen(" error:", "", 1)),
        None => cause,
    };
    let origin = producer.map_or(String::new(), |name| format!(", from {name},"));
    let (oldest, newest) = toolchain::CLANG_VERSIONS.into_inner();
    let remedy = match producer {
        Some(name) if is_bitcode && is_newer(name) => format!(
            "give the source file instead, or the IR as text (clang -S -emit-llvm, \
             rustc --emit=llvm-ir); for bitcode, install clang-{newest}"
        ),
        _ => format!(
            "give the source file instead, or produce the IR again with clang {oldest} to {newest}"
        ),
    };
    let path = unit.path.display();
    Diagnostic::new(format!("cannot read `{path}`{origin} as LLVM IR: {cause}")).help(remedy)
}
