//! A mistake in the input gets a message with its cause and its place, and exit code 2.

use serde_json::json;

use crate::support::{Outcome, Scratch, plinko};

const COIN: &str = r#"plinko_event("heads", plinko_bernoulli(1, 2));"#;
const MONTY_HALL: &str = "case_studies/monty_hall.c";

#[test]
fn a_compile_error() {
    let scratch = Scratch::with_main("int x = missing;");
    scratch
        .plinko("verify harness.c")
        .exits(2)
        .says("harness.c:3")
        .says("undeclared identifier");
    let report = scratch.plinko("verify harness.c --json").exits(2).json();
    assert!(
        report["error"]["message"]
            .as_str()
            .unwrap()
            .contains("undeclared identifier 'missing'")
    );
}

#[test]
fn a_misspelt_event() {
    plinko(&format!("verify {MONTY_HALL} --claim 'P(wim) > 0'"))
        .exits(2)
        .says("no event named `wim`")
        .says("P(wim) > 0\n  |   ^^^\n")
        .says("did you mean `win`?");
    plinko(&format!("tree {MONTY_HALL} --event wim -o -"))
        .exits(2)
        .says("did you mean `win`?");
}

#[test]
fn a_malformed_claim_is_found_before_compiling() {
    plinko("verify missing.c --claim 'P(win) ≤ ≤ 1'")
        .exits(2)
        .says("expected a number")
        .says("P(win) ≤ ≤ 1\n  |          ^\n");
}

#[test]
fn a_malformed_claim_in_the_program() {
    let scratch = Scratch::with_main(&format!("{COIN}\nplinko_claim(\"P(heads == 1/2\");"));
    scratch
        .plinko("verify harness.c")
        .exits(2)
        .says("expected `)`")
        .says("P(heads == 1/2\n");
}

#[test]
fn no_claim() {
    Scratch::with_main(COIN)
        .plinko("verify harness.c")
        .exits(2)
        .says("--claim");
}

#[test]
fn a_missing_file() {
    plinko("verify absent.c")
        .exits(2)
        .says("absent.c")
        .says("no such file");
}

#[test]
fn an_unsupported_instruction() {
    let scratch = Scratch::with_main(&format!("{COIN}\n__asm__ volatile(\"rdtsc\");"));
    let line = "verify harness.c --claim 'P(heads) > 0'";
    scratch
        .plinko(line)
        .exits(2)
        .says("inline assembly")
        .says("harness.c:4");
    scratch
        .plinko(&format!("{line} --json"))
        .has(json!({"error": {"file": "harness.c", "line": 4}}));
}

#[test]
fn an_unknown_solver() {
    plinko(&format!("verify {MONTY_HALL} --solver z4"))
        .exits(2)
        .says("z4")
        .says("z3");
}

/// Runs `line` where only `programs` can be found.
fn with_only(programs: &[&str], scratch: &Scratch, line: &str) -> Outcome {
    for program in programs {
        std::os::unix::fs::symlink(which::which(program).unwrap(), scratch.path(program)).unwrap();
    }
    let mut command = scratch.command(line);
    for variable in ["PATH", "HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"] {
        command.env(variable, scratch.path(""));
    }
    Outcome::of(&mut command)
}

#[test]
fn a_missing_clang() {
    with_only(&["sh"], &Scratch::with_main(COIN), "verify harness.c")
        .exits(2)
        .says("clang");
}

#[test]
fn a_missing_solver() {
    let scratch = Scratch::with_main(
        r#"uint32_t x, y; PLINKO_INPUT(x); PLINKO_INPUT(y);
        plinko_event("hit", (x & y) + (x | y) != x + y && plinko_bernoulli(1, 2));"#,
    );
    let line = "verify harness.c --claim 'P(hit) == 0'";
    scratch.plinko(line).exits(0);
    with_only(&["sh", "clang-19"], &scratch, line)
        .exits(2)
        .says("no SMT solver");
}

#[test]
fn a_missing_graphviz() {
    let outcome = with_only(
        &["sh", "clang-19"],
        &Scratch::with_main(COIN),
        "tree harness.c -o tree.svg",
    );
    outcome.exits(2).says("Graphviz");
}

#[test]
fn bad_options() {
    for (options, message) in [
        ("verify --timeout soon", "number of seconds"),
        ("verify --memory 512", "with its unit"),
        ("verify --prune 2", "from 0 to 1"),
        ("verify --filter 1/0", "from 0 to 1"),
        ("verify --jobs 0", "--jobs"),
        ("verify -std=c11", "goes after --cflag"),
        ("verify --encoding papr", "paper"),
        (
            "verify --paper-optimisations sharing",
            "needs --encoding paper",
        ),
        ("eval", "--expr"),
        ("eval --expr 'P(win) > 0'", "a comparison is a claim"),
        ("eval --expr 'P(win)' --input choice", "NAME=VALUE"),
        (
            "eval --expr 'P(win)' --input choice=one",
            "`one` is not an integer",
        ),
        (
            "eval --expr 'P(win)' --input choice=1 --input choice=2",
            "given twice",
        ),
        ("eval --expr 'P(win)' --input chioce=1", "choice"),
        ("eval --expr 'P(win)' --input choice=1", "door_switch"),
        (
            "eval --expr 'P(win)' --input choice=1,2 --input door_switch=1",
            "choice",
        ),
        (
            "eval --expr 'P(win)' --input choice=1 --input door_switch=2",
            "door_switch",
        ),
        ("tree -o tree.png", ".dot or .svg"),
        ("emit -o Cargo.toml", "cannot write Cargo.toml/"),
    ] {
        let outcome = plinko(&format!("{options} {MONTY_HALL} --json")).exits(2);
        outcome.has(json!({"schema": 1, "error": {}})).says(message);
    }
}
