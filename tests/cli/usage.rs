//! The command line itself: usage errors, help, completions and man pages.

use serde_json::json;

use crate::support::{Scratch, plinko};

#[test]
fn a_usage_error_is_json_when_asked() {
    plinko("frobnicate")
        .exits(2)
        .says("unrecognized subcommand");
    plinko("frobnicate --json")
        .exits(2)
        .has(json!({"schema": 1, "error": {}}))
        .says("frobnicate");
}

#[test]
fn completions_cover_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        plinko(&format!("completions {shell}"))
            .exits(0)
            .says("json");
    }
}

#[test]
fn each_command_has_a_man_page() {
    plinko("man").exits(0).says(".TH plinko-smt 1");
    let scratch = Scratch::new();
    scratch.plinko("man -o pages").exits(0);
    assert!(
        scratch
            .read("pages/plinko-smt-completions.1")
            .contains("completion script")
    );
}

#[test]
fn every_command_has_help_with_an_example() {
    for command in [
        "verify", "eval", "bounds", "tree", "emit", "replay", "header", "solve", "suite",
    ] {
        plinko(&format!("{command} --help"))
            .exits(0)
            .says(&format!("\n  plinko-smt {command} "));
    }
}

#[test]
fn the_written_headers_serve_other_compilers() {
    let scratch = Scratch::with_main("int x[2]; PLINKO_INPUT(x);");
    scratch
        .plinko("header -o include")
        .exits(0)
        .says("klee/klee.h");
    assert_eq!(plinko("header").stdout, scratch.read("include/plinko.h"));
    scratch
        .shell("cc -fsyntax-only -Wall -Werror -Iinclude harness.c")
        .assert()
        .success();
}
