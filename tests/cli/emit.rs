//! Emitted scripts run unchanged on every solver.

use std::path::Path;

use assert_cmd::Command;

use crate::support::{Outcome, SOLVERS, Scratch, plinko, repository};

fn run_solver(name: &str, script: &Path) -> String {
    let listing = plinko("solvers --json").json();
    let solver = listing["solvers"]
        .as_array()
        .unwrap()
        .iter()
        .find(|solver| solver["name"] == name);
    let mut command = Command::new(solver.unwrap()["path"].as_str().unwrap());
    let outcome = Outcome::of(command.arg(script)).exits(0);
    outcome.stdout + &outcome.stderr
}

fn emit(scratch: &Scratch, study: &str, options: &str) -> Outcome {
    let path = repository("case_studies").join(study);
    Outcome::of(scratch.command(&format!("emit {options}")).arg(path)).exits(0)
}

#[test]
fn unsat_means_that_the_claim_holds() {
    let scratch = Scratch::new();
    for (study, options) in [
        (
            "monty_hall",
            "--claim 'P(win) <= 2/3' --claim 'P(win) < 2/3'",
        ),
        (
            "freivalds",
            "--claim 'P(fooled) <= 1/2' --claim 'P(fooled) < 1/2'",
        ),
        (
            "quicksort",
            "--claim 'E(comparisons) == 29/6' --claim 'Var(comparisons) == 0'",
        ),
        (
            "screening_test",
            "--claim 'P(sick | positive) == 1/12' --claim 'P(sick) > 1/100'",
        ),
        (
            "reservoir",
            "--encoding paper --claim 'P(kept) == 2/5' --claim 'P(kept) < 2/5'",
        ),
    ] {
        emit(
            &scratch,
            &format!("{study}.c"),
            &format!("{options} -o out"),
        );
        for solver in SOLVERS {
            let answer =
                |number| run_solver(solver, &scratch.path(&format!("out/{study}-{number}.smt2")));
            assert_eq!(
                [answer(1), answer(2)],
                ["unsat\n", "sat\n"],
                "{study} on {solver}"
            );
        }
    }
}

#[test]
fn printed_scripts_are_reproducible_and_all_get_an_answer() {
    let scratch = Scratch::new();
    let print = || emit(&scratch, "coin_flips.c", "-DBUGGY -o -").stdout;
    let script = scratch.write("both.smt2", print());
    assert_eq!(scratch.read("both.smt2"), print());
    for solver in SOLVERS {
        assert_eq!(run_solver(solver, &script), "unsat\nsat\n", "{solver}");
    }
}
