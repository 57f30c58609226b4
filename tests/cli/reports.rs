//! What `verify`, `eval` and `bounds` print, for people and for programs.

use serde_json::json;

use crate::support::{Outcome, Scratch, command, plinko};

const MONTY_HALL: &str = "verify case_studies/monty_hall.c";
const ENDLESS: &str = "volatile unsigned long spins = 0; for (;;) spins++;";

#[test]
fn a_counterexample_in_json() {
    plinko(&format!("{MONTY_HALL} --json --claim 'P(win)>0' --claim 'P( win ) ≥ 0.5'")).exits(1).has(json!({
        "schema": 1, "verdict": "refuted", "fault": null,
        "claims": [
            {"claim": "P(win)>0", "verdict": "proved"},
            {"claim": "P( win ) ≥ 0.5", "verdict": "refuted", "counterexample": {
                "inputs": {"door_switch": "0"}, "values": {"P( win )": "1/3"}, "left": "1/3", "right": "1/2",
            }},
        ],
    }));
}

#[test]
fn a_counterexample_shows_matrices_as_rows_and_both_sides() {
    let scratch = Scratch::with_main(
        r#"signed char m[2][2]; PLINKO_INPUT(m);
        bool special = m[0][0] == 1 && m[0][1] == -20 && m[1][0] == 3 && m[1][1] == 4;
        plinko_event("hit", special && plinko_bernoulli(2, 3));"#,
    );
    scratch
        .plinko("verify harness.c --claim '2 * P(hit) <= 0.25'")
        .exits(1)
        .says("    m = [  1, -20]\n        [  3,   4]\n")
        .says("2 * P(hit) = 4/3 ≈ 1.33333\n")
        .says("0.25 = 1/4\n")
        .says("P(hit) = 2/3 ≈ 0.666667\n");
}

#[test]
fn the_printed_replay_commands_reproduce_the_finding() {
    let scratch = Scratch::new();
    let source = r#"#include <plinko.h>
        int main(void) {
            int x; PLINKO_INPUT(x);
            int roll = plinko_uniform(-2, 1);
            plinko_event("it's odd", x == -7 && DIVIDEND / (roll + OFFSET) == 1);
        }"#;
    scratch.write("mon café.c", source);
    let verify = |offset| {
        let claim = r#"--claim "P(\"it's odd\") == 0""#;
        scratch
            .plinko(&format!(
                "verify 'mon café.c' '-DDIVIDEND=(0 + 1)' -DOFFSET={offset} --json {claim}"
            ))
            .json()
    };
    let rerun = |line: &serde_json::Value| Outcome::of(&mut scratch.shell(line.as_str().unwrap()));
    rerun(&verify(3)["claims"][0]["counterexample"]["replay"])
        .exits(1)
        .says("1/4");
    rerun(&verify(2)["fault"]["replay"]).exits(4);
}

#[test]
fn a_fault_is_shown_with_its_line_inputs_and_draws() {
    let scratch = Scratch::with_main(
        "int table[3] = {0}, skip; PLINKO_INPUT(skip); plinko_assume(skip == 0 || skip == 1);\n\
         plinko_event(\"zero\", table[plinko_uniform(0, 2) + skip] == 0);",
    );
    let line = "verify harness.c --claim 'P(zero) == 1'";
    scratch
        .plinko(line)
        .exits(4)
        .says("4 | plinko_event(")
        .says("skip = 1\n")
        .says("draws = [2]\n");
    let fault = json!({"file": "harness.c", "line": 4, "inputs": {"skip": "1"}, "draws": ["2"]});
    let expected = json!({"verdict": "fault", "fault": fault, "claims": [{"verdict": "fault"}]});
    scratch
        .plinko(&format!("{line} --json"))
        .exits(4)
        .has(expected);
}

#[test]
fn a_vacuous_claim_is_not_proved() {
    let scratch = Scratch::with_main(
        r#"int x; PLINKO_INPUT(x); plinko_assume(x != x); plinko_event("e", 1);"#,
    );
    scratch
        .plinko("verify harness.c --claim 'P(e) == 1'")
        .exits(3)
        .says("vacuous")
        .never_says("proved");
}

#[test]
fn an_unknown_says_what_ran_out_and_what_to_try() {
    let scratch = Scratch::with_main(ENDLESS);
    let line = "verify harness.c --claim '1 > 0' --timeout 0.5";
    scratch
        .plinko(line)
        .exits(3)
        .says("time limit")
        .says("--timeout");
    let expected =
        json!({"verdict": "unknown", "claims": [{"claim": "1 > 0", "verdict": "unknown"}]});
    scratch
        .plinko(&format!("{line} --json"))
        .exits(3)
        .has(expected);
    scratch
        .plinko("eval harness.c --expr 1 --timeout 0.001 --json")
        .exits(3)
        .has(json!({"error": {}}));
}

#[test]
fn cut_off_loops_are_reported_with_their_line() {
    let scratch =
        Scratch::with_main("while (plinko_bernoulli(1, 2)) {}\nplinko_event(\"ends\", 1);");
    let verify = |claim| scratch.plinko(&format!("verify harness.c --unwind 8 --claim '{claim}'"));
    verify("P(ends) > 0.9")
        .exits(0)
        .says("harness.c:3")
        .says("error bound");
    verify("P(ends) == 1")
        .exits(3)
        .says("harness.c:3")
        .says("is between 0.99")
        .says("--unwind");
    let outcome = scratch.plinko("eval harness.c --unwind 8 --expr 'P(ends)' --json");
    outcome
        .has(json!({"values": {"P(ends)": {"upper": "1"}}, "omitted": {"cut_off": [{"line": 3}]}}));
}

#[test]
fn idealised_randomness_is_listed() {
    plinko("verify case_studies/modulo_bias.c")
        .exits(0)
        .says("idealised: rand");
}

#[test]
fn a_distribution_is_a_chart_and_json() {
    let scratch =
        Scratch::with_main(r#"plinko_value("sum", plinko_uniform(-1, 0) + plinko_uniform(0, 1));"#);
    let line = "eval harness.c --distribution sum";
    let (half, full) = ("█".repeat(20), "█".repeat(40));
    scratch
        .plinko(line)
        .exits(0)
        .says(&format!("  -1 {half:40} 1/4\n   0 {full} 1/2\n"));
    let expected = json!({"distributions": {"sum": {"-1": "1/4", "0": "1/2", "1": "1/4"}}});
    scratch.plinko(&format!("{line} --json")).has(expected);
}

#[test]
fn statistics_account_for_the_time() {
    plinko(&format!("{MONTY_HALL} --stats"))
        .exits(0)
        .says("compiling");
    let stats = &plinko(&format!("{MONTY_HALL} --stats --json")).json()["stats"];
    let stages: f64 = stats["stages"]
        .as_object()
        .unwrap()
        .values()
        .filter_map(|s| s.as_f64())
        .sum();
    assert!((stages - stats["seconds"].as_f64().unwrap()).abs() < 1e-6);
    assert_eq!(stats["draws"], 1);
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    plinko(MONTY_HALL).never_says("\x1b");
    let forced = || {
        let mut command = command(MONTY_HALL);
        command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR");
        command
    };
    Outcome::of(&mut forced()).says("\x1b[32mproved");
    Outcome::of(forced().env("NO_COLOR", "1")).never_says("\x1b");
}
