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
