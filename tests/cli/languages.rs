//! C, C++, Rust and LLVM IR as people write them, and their libraries.

use std::path::Path;

use serde_json::{Value, json};

use crate::runner::run_folder;
use crate::support::{Outcome, Scratch, command, repository};

macro_rules! folders {
    ($($folder:ident),*) => {$(
        #[test]
        fn $folder() {
            run_folder(stringify!($folder));
        }
    )*};
}

folders!(c, cpp, rust, randomness, plinko, producers, replay);

fn digest(subcommand: &str, program: &Path) -> Value {
    let mut command = command(&format!("{subcommand} --json --expr digest"));
    Outcome::of(command.arg(program)).exits(0).json()["values"]["digest"].clone()
}

/// The program must compute the same under the models as under the real libraries, from its source
/// and from IR that `compiler` has made with each of `flags`.
fn agrees_with_native(name: &str, compiler: &str, flags: &[&str]) {
    let source = repository("tests/programs/libraries").join(name);
    let expected = digest("replay", &source);
    assert!(expected.is_string() && expected != json!("0"), "{expected}");
    assert_eq!(digest("eval", &source), expected, "{name}");

    let scratch = Scratch::new();
    for flags in flags {
        let is_text = flags.contains("-S") || flags.contains("llvm-ir");
        let output = scratch.path(if is_text { "ir.ll" } else { "ir.bc" });
        let mut compile = std::process::Command::new(compiler);
        compile
            .args(flags.split(' '))
            .arg(&source)
            .arg("-o")
            .arg(&output);
        if compiler != "rustc" {
            compile.args(["-emit-llvm", "-fwrapv", "-ffp-contract=off", "-w", "-I"]);
            compile.arg(repository("runtime/include"));
        }
        assert!(compile.status().unwrap().success());
        assert_eq!(digest("eval", &output), expected, "{name} with {flags}");
    }
}

#[test]
fn the_string_functions_agree_with_glibc() {
    agrees_with_native("strings.c", "clang-19", &["-c -O2"]);
}

#[test]
fn the_c_language_agrees_with_the_processor() {
    agrees_with_native("language.c", "clang-19", &["-c -O1 -g", "-S -O2 -fPIC"]);
}

#[test]
fn vector_operations_agree_with_the_processor() {
    agrees_with_native("vectors.c", "clang-19", &["-S -O2"]);
}

#[test]
fn containers_and_algorithms_agree_with_libstdcxx() {
    agrees_with_native("containers.cpp", "clang-19", &["-c -O0"]);
}

#[test]
fn classes_and_exceptions_agree_with_libstdcxx() {
    agrees_with_native("objects.cpp", "clang-19", &["-c -O2"]);
}

#[test]
fn rust_collections_agree_with_the_processor() {
    agrees_with_native(
        "collections.rs",
        "rustc",
        &["--edition=2021 --emit=llvm-ir"],
    );
}

#[test]
fn the_headers_are_clean_under_strict_warnings() {
    let scratch = Scratch::with_main("int keys[2][3]; PLINKO_INPUT(keys); return keys[0][0];");
    for language in ["-xc -std=c11", "-xc++ -std=c++11"] {
        let mut clang = std::process::Command::new("clang-19");
        clang
            .args(language.split(' '))
            .args(["-include", "PSE.h", "-fsyntax-only"]);
        clang.args([
            "-Wall",
            "-Wextra",
            "-Wconversion",
            "-Wshadow",
            "-pedantic",
            "-Werror",
            "-I",
        ]);
        clang
            .arg(repository("runtime/include"))
            .arg(scratch.path("harness.c"));
        assert!(clang.status().unwrap().success(), "{language}");
    }
}
