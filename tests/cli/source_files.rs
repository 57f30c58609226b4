//! Sources and IR as people save them, damaged ones, and the tools and cache that read them.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::process::Command;

use serde_json::json;

use crate::support::{Outcome, Scratch, repository};

/// Line 5 divides by zero under `-DFAULTY`.
const HARNESS: &str = "#include <plinko.h>
#include \"sides.h\"
int main(void) { // dé
#ifdef FAULTY
    plinko_value(\"ratio\", 1 / plinko_uniform(0, 1));
#endif
    plinko_event(\"gagné\", plinko_uniform(1, SIDES) == 1);
}
";
const HEADER: &str = "// Côtés\n#define SIDES 6\n";
const QUESTION: &str = "eval --json --expr 'P(\"gagné\")'";

fn encodings(text: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let wide = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    let latin = text.chars().map(|c| c as u8).collect();
    [
        marked.clone().into(),
        latin,
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ]
}

#[track_caller]
fn gives_one_sixth(outcome: Outcome) {
    outcome
        .exits(0)
        .has(json!({ "values": { "P(\"gagné\")": "1/6" } }));
}

fn with_harness() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("harness.c", HARNESS);
    scratch.write("sides.h", HEADER);
    scratch
}

/// The harness as IR, where `format` is `-S` or `-c`.
fn compiled(scratch: &Scratch, format: &str) -> Vec<u8> {
    let mut clang = Command::new("clang-19");
    clang
        .args([format, "-g", "-emit-llvm", "-o-", "-I"])
        .arg(repository("runtime/include"));
    clang
        .arg(scratch.path("harness.c"))
        .output()
        .unwrap()
        .stdout
}

#[test]
fn every_encoding_of_a_source_and_its_header_reads_alike() {
    let scratch = Scratch::new();
    for (source, header) in encodings(HARNESS).into_iter().zip(encodings(HEADER)) {
        scratch.write("harness.c", source);
        scratch.write("sides.h", header);
        gives_one_sixth(scratch.plinko(&format!("{QUESTION} harness.c")));
        let faulty = scratch.plinko(&format!("{QUESTION} harness.c -DFAULTY"));
        faulty.has(json!({ "fault": { "file": "harness.c", "line": 5 } }));
    }
}

#[test]
fn every_encoding_of_ir_reads_alike() {
    let scratch = with_harness();
    let text = String::from_utf8(compiled(&scratch, "-S")).unwrap();
    for ir in encodings(&format!("; é\n{text}")) {
        scratch.write("HARNESS.LL", ir);
        gives_one_sixth(scratch.plinko(&format!("{QUESTION} HARNESS.LL")));
    }
}

#[test]
fn rust_may_be_saved_as_utf_16() {
    let scratch = Scratch::new();
    let [.., wide] = encodings("// é\nfn main() {\n    std::process::abort()\n}\n");
    scratch.write("my harness.RS", wide);
    let outcome = scratch.plinko("verify 'my harness.RS' --json --claim '0 < 1'");
    outcome.has(json!({ "fault": { "kind": "abort", "file": "my harness.RS", "line": 3 } }));
}

#[test]
fn odd_names_are_only_names() {
    let scratch = with_harness();
    let names: [&[u8]; 4] = [b"DIE.C", b"a b \xC3\xA9;$x.CPP", b"-O2.c", b"caf\xE9.c"];
    for name in names.map(OsStr::from_bytes) {
        std::fs::write(scratch.path("").join(name), HARNESS).unwrap();
        gives_one_sixth(Outcome::of(scratch.command(QUESTION).arg("--").arg(name)));
    }
}

#[test]
fn files_that_are_no_program_are_refused_with_the_cause() {
    let scratch = with_harness();
    let (text, bitcode) = (compiled(&scratch, "-S"), compiled(&scratch, "-c"));
    let cases: [(&str, &[u8], &str); 9] = [
        ("empty.c", b"", "is empty"),
        ("empty.bc", b"", "is empty"),
        ("empty.ll", b"\xEF\xBB\xBF\r\n", "is empty"),
        ("comment.ll", b"; nothing else", "no function `main`"),
        ("cut.c", &HARNESS.as_bytes()[..60], "does not compile"),
        ("cut.ll", &text[..text.len() / 2], "as LLVM IR: line"),
        ("cut.bc", &bitcode[..bitcode.len() / 2], "as LLVM IR"),
        ("picture.bc", b"\x89PNG\r\n\x1A\n\0\0", "as LLVM IR"),
        ("notes.txt", b"int main() {}", "cannot tell the language"),
    ];
    for (name, contents, cause) in cases {
        scratch.write(name, contents);
        scratch
            .plinko(&format!("verify {name}"))
            .exits(2)
            .says(cause);
    }
    scratch.plinko("verify absent.c").exits(2).says("absent.c");
}

#[test]
fn damaged_bitcode_never_takes_the_tool_down() {
    let scratch = with_harness();
    let intact = compiled(&scratch, "-c");
    let mut random = fastrand::Rng::with_seed(1);
    let mut refusals = 0;
    for _ in 0..40 {
        let mut damaged = intact.clone();
        damaged[random.usize(4..intact.len())] ^= random.u8(1..);
        scratch.write("damaged.bc", damaged);
        let outcome = scratch.plinko(&format!("{QUESTION} damaged.bc --timeout 20"));
        assert!(matches!(outcome.code, Some(0 | 2..=4)), "{outcome}");
        refusals += usize::from(outcome.stdout.contains("as LLVM IR"));
    }
    assert!(refusals > 0);
}

#[test]
fn a_missing_compiler_is_named_with_the_remedy() {
    let scratch = with_harness();
    let run =
        |variable, value| Outcome::of(scratch.command("verify harness.c").env(variable, value));
    run("PLINKO_CLANG", "/no/clang")
        .exits(2)
        .says("/no/clang")
        .says("PLINKO_CLANG");
    run("PATH", "/no/folder")
        .exits(2)
        .says("clang was not found")
        .says("apt install");
}

#[test]
fn a_damaged_or_unusable_cache_changes_nothing() {
    let scratch = Scratch::with_main("int rand(void); plinko_event(\"odd\", rand() & 1);");
    let run = |cache: &str| {
        let mut command = scratch.command("eval harness.c --expr 'P(odd)'");
        Outcome::of(command.env("XDG_CACHE_HOME", scratch.path(cache)))
            .exits(0)
            .says("1/2");
    };
    run("cache");
    let entries = Vec::from_iter(scratch.path("cache/plinko-smt").read_dir().unwrap());
    assert!(!entries.is_empty());
    for entry in entries {
        let path = entry.unwrap().path();
        let contents = std::fs::read(&path).unwrap();
        std::fs::write(path, &contents[..contents.len() / 2]).unwrap();
    }
    run("cache");
    run("harness.c/not-a-folder");
}
