//! Turning IR from any producer, in any state, into verified bitcode of our own LLVM.

use std::cmp::Ordering;
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::process::Command;

use super::compile::{Compiler, Unit, not_an_option};
use super::llvm::{self, Context, Exclusive, Module};
use super::{newer, toolchain};
use crate::error::{Diagnostic, Result};
use crate::files;

const BITCODE_MAGIC: [&[u8]; 2] = [b"BC\xC0\xDE", b"\xDE\xC0\x17\x0B"];
/// For IR that names no layout, since LLVM's default would align `i64` to four bytes.
const HOST_LAYOUT: &std::ffi::CStr = c"e-m:e-i64:64-i128:128-f80:128-n8:16:32:64-S128";
const QUOTED_CHARACTERS: usize = 200;

/// The compiler that signed some IR.
#[derive(Clone, Copy)]
struct Producer {
    name: &'static str,
    major: u32,
    minor: u32,
}

impl Producer {
    /// Bitcode holds the signature as plain bytes too.
    fn of(ir: &[u8]) -> Option<Self> {
        let text = String::from_utf8_lossy(ir);
        ["rustc", "clang"].into_iter().find_map(|name| {
            let (_, rest) = text.split_once(&format!("{name} version "))?;
            let mut numbers = rest.split(|c: char| !c.is_ascii_digit()).map(str::parse);
            let (major, minor) = (numbers.next()?.ok()?, numbers.next()?.ok()?);
            Some(Self { name, major, minor })
        })
    }

    /// How its LLVM compares with ours.
    fn age(self) -> Ordering {
        const LAST_RUSTC_ON_OUR_LLVM: u32 = 86;
        match self.name {
            "rustc" if self.minor > LAST_RUSTC_ON_OUR_LLVM => Ordering::Greater,
            "rustc" => Ordering::Equal,
            _ => self.major.cmp(&llvm::VERSION),
        }
    }
}

/// Reads `unit` in a child process, and lets `adjust` change the module there.
///
/// LLVM reads bitcode of any older release, and text of newer ones is easily rewritten. So IR in the
/// other form is converted, by a clang that can read it.
pub fn read(
    unit: &Unit,
    exclusive: &Exclusive,
    compiler: &Compiler<'_>,
    adjust: impl Fn(&Module<'_>),
) -> Result<Vec<u8>> {
    let check = |ir: &[u8]| {
        let ir = match is_bitcode(ir) {
            true => ir.to_vec(),
            false => newer::to_llvm_19(files::decode(ir).as_bytes()),
        };
        llvm::isolated(exclusive, compiler.budget, || verified(&ir, &adjust))
    };
    let producer = Producer::of(&unit.ir);
    let outcome = match (producer, is_bitcode(&unit.ir)) {
        (Some(producer), true) if producer.age().is_gt() => {
            match convert(toolchain::newer_clang(), "-S", unit, compiler)? {
                Some(text) => check(&text)?,
                None => Err("no clang that is installed can read it".to_owned()),
            }
        }
        (Some(producer), false) if producer.age().is_lt() => match check(&unit.ir)? {
            Err(cause) => match convert(toolchain::clang_of(producer.major), "-c", unit, compiler)?
            {
                Some(bitcode) => check(&bitcode)?,
                None => Err(cause),
            },
            read => read,
        },
        _ => check(&unit.ir)?,
    };
    Ok(outcome.map_err(|cause| refusal(unit, producer, &cause))?)
}

fn is_bitcode(ir: &[u8]) -> bool {
    BITCODE_MAGIC.iter().any(|magic| ir.starts_with(magic))
}

/// Runs in the child, which is about to end and so frees nothing.
fn verified(ir: &[u8], adjust: impl Fn(&Module<'_>)) -> Result<Vec<u8>, String> {
    let context = ManuallyDrop::new(Context::new());
    let module = ManuallyDrop::new(context.parse(ir)?);
    if is_bitcode(ir) {
        // Damaged bitcode can pass the verifier with contents that no text could describe.
        return verified(module.text().as_bytes(), adjust);
    }
    if !module.has_layout() {
        module.set_layout(HOST_LAYOUT);
    }
    adjust(&module);
    Ok(module.bitcode())
}

/// `form` is `-S` for text and `-c` for bitcode. `None` if there is no such clang, or it fails.
fn convert(
    clang: Option<PathBuf>,
    form: &str,
    unit: &Unit,
    compiler: &Compiler<'_>,
) -> Result<Option<Vec<u8>>> {
    let Some(mut clang) = clang.map(Command::new) else {
        return Ok(None);
    };
    clang.args([
        form,
        "-emit-llvm",
        "-w",
        "-o-",
        "-xir",
        "-fno-crash-diagnostics",
    ]);
    clang.args(["-Xclang", "-disable-llvm-passes"]);
    clang.arg(not_an_option(&unit.path));
    Ok(compiler.run(clang)?.ok())
}

fn refusal(unit: &Unit, producer: Option<Producer>, cause: &str) -> Diagnostic {
    let first_line = cause.lines().next().unwrap_or_default();
    // LLVM starts with `:LINE:COLUMN: error: ` after the buffer's name, or without the numbers.
    let first_line = first_line
        .replacen("input: error: ", "", 1)
        .replacen("input:", "line ", 1);
    let first_line = first_line.replacen(" error:", "", 1);
    let printable = first_line.chars().filter(|c| !c.is_control());
    let cause: String = printable.take(QUOTED_CHARACTERS).collect();
    let origin = producer.map(|it| format!(", from {} {}.{},", it.name, it.major, it.minor));
    let (oldest, newest) = toolchain::CLANG_VERSIONS.into_inner();
    let remedy = match (producer.map(Producer::age), is_bitcode(&unit.ir)) {
        (Some(Ordering::Greater), true) => format!(
            "the IR as text (clang -S -emit-llvm, rustc --emit=llvm-ir), or install clang-{newest}"
        ),
        (Some(Ordering::Less), false) => "the IR as bitcode (clang -c -emit-llvm)".to_owned(),
        _ => format!("produce the IR again with clang {oldest} to {newest}"),
    };
    let (path, origin) = (unit.path.display(), origin.unwrap_or_default());
    Diagnostic::new(format!("cannot read `{path}`{origin} as LLVM IR: {cause}"))
        .help(format!("give the source file instead, or {remedy}"))
}
