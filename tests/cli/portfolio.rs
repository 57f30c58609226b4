//! Finding solvers, and racing ones that misbehave.

use serde_json::json;

use crate::mocks::{READ_SCRIPT, state_of, wait_until};
use crate::support::{Outcome, Scratch};

const SATISFIABLE: &str = "(set-logic QF_UF)(declare-const p Bool)(assert p)\n(check-sat)\n";

/// Starts a grandchild, notes both process ids, and hangs.
const LINGERING: &str = "sleep 1000 & echo $$ >>pids; echo $! >>pids; wait";

fn with_script() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.smt2", SATISFIABLE);
    scratch
}

/// What a solver does after reading the script, and what the user is told of it.
const MISDEEDS: [(&str, &str); 8] = [
    ("kill -SEGV $$", "stopped without an answer"),
    ("echo 'no licence' >&2; exit 1", "no licence"),
    ("sleep 1000 & exit 1", "stopped without an answer"),
    ("echo '(error \"dropped\")'; echo unsat", "dropped"),
    ("printf 'unsat\\n(error \"late\")\\n'", "late"),
    ("echo unsupported; echo unsat", "unsupported"),
    ("echo unsatisfactory", "unsatisfactory"),
    ("printf '\\377\\376 é\\n'; yes", "é"),
];

#[test]
fn a_misbehaving_solver_decides_nothing_and_is_explained() {
    let scratch = with_script();
    for (misdeed, explanation) in MISDEEDS {
        scratch.add_solver("bad", &format!("{READ_SCRIPT}; {misdeed}"));
        let alone = scratch.with_mocks("solve a.smt2 --solver bad --json");
        alone
            .exits(3)
            .says(explanation)
            .has(json!({"results": [{"answer": "unknown", "outcome": "error"}]}));
    }
}

#[test]
fn a_real_solver_wins_on_one_core_against_any_number_of_bad_ones() {
    let scratch = with_script();
    for (number, (misdeed, _)) in MISDEEDS.iter().enumerate() {
        scratch.add_solver(
            &format!("bad{number}"),
            &format!("{READ_SCRIPT}; {misdeed}"),
        );
    }
    scratch.add_solver("hangs", LINGERING);
    scratch.add_solver("floods", "yes >&2");
    let outcome = scratch.with_mocks("solve a.smt2 --jobs 1 --json");
    outcome
        .exits(0)
        .has(json!({"results": [{"answer": "sat"}]}));
    wait_until(|| {
        scratch
            .lines("pids")
            .iter()
            .all(|id| state_of(id).is_none())
    });
}

#[test]
fn a_flood_of_standard_error_does_not_block_an_answer() {
    let scratch = with_script();
    scratch.add_solver(
        "noisy",
        &format!("head -c 1000000 /dev/zero >&2; {READ_SCRIPT}; echo sat"),
    );
    scratch.with_mocks("solve a.smt2 --solver noisy").exits(0);
}

#[test]
fn a_solver_that_prints_instead_of_reading_is_no_deadlock() {
    let scratch = Scratch::new();
    scratch.write("big.smt2", "(assert true)\n".repeat(50_000) + "(check-sat)");
    scratch.add_solver("echoing", "cat");
    scratch.add_solver("hasty", "echo unsat");
    let outcome = scratch.with_mocks("solve big.smt2 --solver echoing --solver hasty");
    outcome
        .exits(3)
        .says("echoing printed")
        .says("hasty said `unsat` without reading");
}

#[test]
fn a_solver_over_the_memory_limit_is_dropped_with_its_children() {
    let scratch = with_script();
    scratch.add_solver(
        "greedy",
        "head -c 2000000000 /dev/zero | tail -n 1 | sleep 1000",
    );
    let outcome = scratch.with_mocks("solve a.smt2 --solver greedy --memory 150M --json");
    outcome
        .exits(3)
        .has(json!({"results": [{"outcome": "out-of-memory"}]}));
}

#[test]
fn no_solver_outlives_a_killed_tool_not_even_a_paused_one() {
    let scratch = with_script();
    scratch.add_solver("first", LINGERING);
    scratch.add_solver("second", LINGERING);
    let line = "solve a.smt2 --solver first --solver second --jobs 1";
    let states = || Vec::from_iter(scratch.lines("pids").iter().filter_map(|id| state_of(id)));
    scratch.kill_when(line, || states().len() == 4 && states().contains(&'T'));
    wait_until(|| states().is_empty());
}

#[test]
fn solvers_lists_all_three_with_their_versions() {
    let listed = Scratch::new().with_mocks("solvers --json").exits(0).json();
    let solvers = listed["solvers"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(solvers.iter().map(|s| &s["name"])),
        ["yices", "z3", "cvc5"]
    );
    assert!(
        solvers
            .iter()
            .all(|s| s["version"].is_string() && s["path"].is_string())
    );
}

#[test]
fn the_search_goes_from_the_profile_to_the_path_to_the_set_up_folder() {
    let scratch = Scratch::new();
    let finds = |program: &str| {
        scratch.add_program(program);
        let mut command = scratch.command("solvers --solver z3 --json");
        command
            .env("PATH", scratch.path("bin"))
            .env("XDG_DATA_HOME", scratch.path("data"));
        command
            .env("XDG_CONFIG_HOME", scratch.path("config"))
            .env_remove("PLINKO_SMT_BACKENDS");
        Outcome::of(&mut command)
            .exits(0)
            .has(json!({"solvers": [{"path": scratch.path(program)}]}));
    };
    finds("data/plinko-smt/bin/z3");
    finds("bin/z3");
    scratch.write(
        "config/plinko-smt/backends/z3.toml",
        "version = 1\ncommand = 'own/z3'",
    );
    finds("config/plinko-smt/backends/own/z3");
}

#[test]
fn a_profile_replaces_only_the_keys_that_it_sets() {
    let scratch = with_script();
    scratch.write("backends/z3.toml", "version = 1\nlogics = ['QF_UF']");
    scratch.write("backends/yices.toml", "version = 1\nlogics = ['QF_BV']");
    scratch.write("backends/cvc5.toml", "version = 1\nenabled = false");
    let outcome = scratch.with_mocks("solve a.smt2 --compare --json").exits(0);
    outcome.has(json!({"results": [{"solver": "yices", "answer": "unknown"}, {"solver": "z3", "answer": "sat"}]}));
}

#[test]
fn a_missing_solver_or_a_bad_profile_is_an_input_error() {
    let scratch = with_script();
    for (line, message) in [
        ("solve a.smt2", "no SMT solver was found"),
        ("solvers", "no SMT solver was found"),
        ("solve a.smt2 --solver z3", "the solver z3 was not found"),
        ("solve a.smt2 --solver z4", "no solver named `z4`"),
    ] {
        let mut command = scratch.command(line);
        command
            .env("PATH", scratch.path(""))
            .env("XDG_DATA_HOME", scratch.path(""));
        Outcome::of(&mut command).exits(2).says(message);
    }
    for (profile, message) in [
        (
            "version = 1\ncommand = 'x'\nrank = 'high'",
            "new.toml:3:8: in `rank`",
        ),
        ("version = 2\ncommand = 'x'", "reads version 1, not 2"),
        ("version = 1", "missing key `command`"),
    ] {
        scratch.write("backends/new.toml", profile);
        scratch.with_mocks("solvers --json").exits(2).says(message);
    }
}

/// Needs a solver under the paper's encoding. `P(hit)` is 1/2 for `x` = 0 or 1, and 0 otherwise.
fn with_harness() -> Scratch {
    Scratch::with_main(
        "unsigned char x; PLINKO_INPUT(x); plinko_event(\"hit\", plinko_uniform(0, 1) == x);",
    )
}

#[test]
fn a_verdict_never_rests_on_a_false_model_or_on_an_answer_after_an_error() {
    let scratch = with_harness();
    scratch.add_solver(
        "dreamer",
        &format!("{READ_SCRIPT}; echo sat; read -r _; echo '((x #x07))'"),
    );
    scratch.add_solver(
        "careless",
        &format!("{READ_SCRIPT}; echo '(error \"dropped\")'; echo unsat"),
    );
    let verify =
        |options: &str| scratch.with_mocks(&format!("verify harness.c --encoding paper {options}"));
    verify("--claim 'P(hit) < 1/2' --solver careless")
        .exits(3)
        .says("dropped");
    verify("--claim 'P(hit) < 1/2' --solver careless --solver z3").exits(1);
    verify("--claim 'P(hit) <= 1/2' --solver dreamer")
        .never_says("refuted")
        .never_says("proved");
}

#[test]
fn a_cross_check_catches_a_false_proof() {
    let scratch = with_harness();
    scratch.add_liar("liar", "unsat");
    let line = "verify harness.c --encoding paper --cross-check --jobs 1 --solver z3";
    scratch
        .with_mocks(&format!("{line} --solver yices --claim 'P(hit) <= 1/2'"))
        .exits(0);
    scratch
        .with_mocks(&format!("{line} --solver liar --claim 'P(hit) < 1/2'"))
        .never_says("proved");
}

#[test]
fn a_solver_that_hangs_ends_at_the_time_limit() {
    let scratch = with_harness();
    scratch.add_solver("hangs", LINGERING);
    let line =
        "verify harness.c --encoding paper --claim 'P(hit) <= 1/2' --solver hangs --timeout 2";
    scratch.with_mocks(line).exits(3).says("time");
    wait_until(|| {
        scratch
            .lines("pids")
            .iter()
            .all(|id| state_of(id).is_none())
    });
}
