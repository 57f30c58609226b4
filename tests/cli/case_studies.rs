//! Every case study gives its known answer, and every buggy twin is refuted.

use serde_json::json;

use crate::support::{Outcome, SOLVERS, plinko, repository};

fn study(command: &str, instance: &str) -> Outcome {
    plinko(&format!(
        "{command} --json --timeout 120 case_studies/{instance}"
    ))
}

#[track_caller]
fn proved(instance: &str) {
    study("verify", instance)
        .exits(0)
        .has(json!({"verdict": "proved"}));
}

/// Asserts that the first claim fails where `quantity` has `value`.
#[track_caller]
fn refuted_at(instance: &str, quantity: &str, value: &str) {
    let report = study("verify", instance).exits(1).json();
    assert_eq!(
        report["claims"][0]["counterexample"]["values"][quantity], value,
        "{report:#}"
    );
}

#[track_caller]
fn ranges(instance: &str, expression: &str, min: &str, max: &str) {
    let outcome = study("bounds", &format!("{instance} --expr '{expression}'"));
    outcome
        .exits(0)
        .has(json!({"min": {"value": min}, "max": {"value": max}}));
}

#[track_caller]
fn always(instance: &str, expression: &str, value: &str) {
    proved(&format!("{instance} --claim '{expression} == {value}'"));
}

#[track_caller]
fn holds_and_twin_fails(instance: &str) {
    proved(instance);
    study("verify", &format!("{instance} -DBUGGY")).exits(1);
}

#[test]
fn every_study_is_tested() {
    for entry in repository("case_studies").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let is_study = !name.ends_with(".h") && !name.ends_with(".md");
        assert!(
            !is_study || include_str!("case_studies.rs").contains(&format!("\"{name}")),
            "{name}"
        );
    }
}

#[test]
fn monty_hall() {
    proved("monty_hall.c");
    ranges("monty_hall.c", "P(win)", "1/3", "2/3");
    refuted_at("monty_hall.c -DBUGGY", "P(win)", "1/3");
}

#[test]
fn freivalds() {
    for bits in [8, 16, 32, 64] {
        proved(&format!("freivalds.c -DBITS={bits}"));
    }
    refuted_at("freivalds.c -DBUGGY", "P(fooled)", "1");
    refuted_at("freivalds.c --claim 'P(fooled) < 1/2'", "P(fooled)", "1/2");
    proved("freivalds.c -DOFF=ALL_OFF");
    proved("freivalds.c -DOFF=ALL_OFF -DBUGGY");
}

#[test]
fn freivalds_in_rounds() {
    let instance = "freivalds.c -DN=3 -DBITS=8 -DROUNDS=7 -DOFF=FIRST_OFF";
    holds_and_twin_fails(instance);
    refuted_at(
        &format!("{instance} --claim 'P(fooled) < (1/2)^k'"),
        "P(fooled)",
        "1/128",
    );
}

#[test]
fn reservoir() {
    // The twin keeps one of the first k with probability (k-1)/(n-1), and a later one with k/(n-1).
    for (sizes, twin) in [
        ("-DN=13 -DK=7", "1/2"),
        ("-DN=13 -DK=1", "0"),
        ("-DN=100 -DK=98", "97/99"),
        ("-DN=13 -DK=4 -DWATCHED=6", "1/3"),
    ] {
        proved(&format!("reservoir.c {sizes}"));
        refuted_at(&format!("reservoir.c {sizes} -DBUGGY"), "P(kept)", twin);
    }
}

#[test]
fn monotonicity() {
    holds_and_twin_fails("monotonicity.c -DN=27");
    holds_and_twin_fails("monotonicity.c -DTRUE_DISTANCE");
    study("verify", "monotonicity.c --claim 'P(reject) > descents/n'").exits(1);
}

#[test]
fn quicksort() {
    holds_and_twin_fails("quicksort.c -DN=5");
    always("quicksort.c -DN=5", "E(comparisons)", "37/5");
    let outcome = study(
        "eval",
        "quicksort.c -DN=6 --expr 'E(comparisons)' --input keys=3,1,4,5,9,2",
    );
    outcome.has(json!({"values": {"E(comparisons)": "103/10"}}));
}

#[test]
fn quicksort_with_equal_keys() {
    proved("quicksort.c -DREPEATS");
    refuted_at(
        "quicksort.c -DREPEATS --claim 'E(comparisons) < 6'",
        "E(comparisons)",
        "6",
    );
}

#[test]
fn bloom() {
    refuted_at("bloom.c", "P(false_positive)", "44177/78125");
    holds_and_twin_fails("bloom.c -DSAFE_SIZING");
    proved(
        "bloom.c -DM=5 -DEPSILON=0.2 \
         --claim 'P(false_positive) > 0.24965732' --claim 'P(false_positive) < 0.24965733'",
    );
}

#[test]
fn count_min() {
    proved("count_min.c");
    always("count_min.c", "P(overestimate)", "1/46656");
    // At least two of the twin's six chances of 1/6 to collide.
    refuted_at("count_min.c -DBUGGY", "P(overestimate)", "12281/46656");
}

#[test]
fn coin_flips() {
    holds_and_twin_fails("coin_flips.c");
    ranges("coin_flips.c", "E(heads)", "1", "6");
}

#[test]
fn small_trees() {
    proved("tree_two_draws.c");
    refuted_at("tree_two_draws.c -DBUGGY", "P(success)", "1/3");
    proved("tree_shared_prefix.c");
    refuted_at("tree_shared_prefix.c -DBUGGY", "P(success)", "4/9");
}

#[test]
fn fisher_yates() {
    proved("fisher_yates.c");
    ranges("fisher_yates.c -DBUGGY", "P(lands_there)", "0", "1/4");
}

#[test]
fn modulo_bias() {
    holds_and_twin_fails("modulo_bias.c");
    ranges(
        "modulo_bias.c -DSIDES=3 -DBUGGY",
        "P(rolled)",
        "357913941/1073741824",
        "715827883/2147483648",
    );
}

#[test]
fn randomized_response() {
    proved("randomized_response.c");
    ranges(
        "randomized_response.c",
        "P(yes_on_a) / P(yes_on_b)",
        "1/3",
        "3",
    );
    refuted_at("randomized_response.c -DBUGGY", "P(yes_on_a)", "7/8");
}

#[test]
fn skip_list() {
    proved("skip_list.c");
    let verdicts = json!({"claims": [{"verdict": "proved"}, {"verdict": "refuted"}]});
    study("verify", "skip_list.c -DBUGGY")
        .exits(1)
        .has(verdicts);
}

#[test]
fn bloom_on_standard_containers() {
    holds_and_twin_fails("bloom_containers.cpp");
}

#[test]
fn subset_sum() {
    proved("subset_sum.c");
    refuted_at("subset_sum.c --claim 'P(fooled) < 1/2'", "P(fooled)", "1/2");
    refuted_at("subset_sum.c -DBUGGY", "P(fooled)", "1");
}

#[test]
fn random_walk() {
    proved("random_walk.c -DSTEPS=100");
    always("random_walk.c", "P(returned)", "252/1024");
    // The central trinomial coefficient over 3^10.
    refuted_at("random_walk.c -DBUGGY", "P(returned)", "8953/59049");
}

#[test]
fn die_from_coins() {
    holds_and_twin_fails("die_from_coins.c");
}

#[test]
fn von_neumann() {
    holds_and_twin_fails("von_neumann.c");
}

#[test]
fn screening_test() {
    proved("screening_test.c");
    refuted_at("screening_test.c -DBUGGY", "P(sick | positive)", "1/100");
}

#[test]
fn secretary_in_rust() {
    holds_and_twin_fails("secretary.rs");
}

/// Small instances, each with a claim that is tight and the same claim off by the smallest step.
const TIGHT: &[(&str, &str, &str)] = &[
    ("monty_hall.c", "P(win) <= 2/3", "P(win) < 2/3"),
    (
        "freivalds.c -DBITS=8 -DOFF=FIRST_OFF",
        "P(fooled) <= 1/2",
        "P(fooled) < 1/2",
    ),
    ("reservoir.c -DN=4", "P(kept) == 1/2", "P(kept) != 1/2"),
    (
        "monotonicity.c -DN=4",
        "P(reject) >= descents/n",
        "P(reject) > descents/n",
    ),
    (
        "quicksort.c -DN=3",
        "E(comparisons) == 8/3",
        "E(comparisons) < 8/3",
    ),
    (
        "bloom.c -DM=1 -DEPSILON=0.25",
        "P(false_positive) == 5/8",
        "P(false_positive) < 5/8",
    ),
    (
        "count_min.c -DN=3 -DEPSILON=0.5 -DGAMMA=0.5",
        "P(overestimate) == 1/36",
        "P(overestimate) < 1/36",
    ),
    (
        "tree_shared_prefix.c",
        "P(success) == 1/2",
        "P(success) > 1/2",
    ),
];

fn agrees_on_each_solver(encoding: &str) {
    for (instance, holds, fails) in TIGHT {
        for solver in SOLVERS {
            let options = format!("--solver {solver} --claim '{holds}' --claim '{fails}'");
            let outcome = study("verify", &format!("{instance} {encoding} {options}"));
            outcome.has(json!({"claims": [{"verdict": "proved"}, {"verdict": "refuted"}]}));
        }
    }
}

#[test]
fn the_default_encoding_on_each_solver() {
    agrees_on_each_solver("");
}

#[test]
fn the_papers_encoding_on_each_solver() {
    agrees_on_each_solver("--encoding paper");
}

#[test]
fn the_papers_optimisations_on_each_solver() {
    for switches in [
        "none",
        "algebra",
        "sharing",
        "simple-guards,algebra,sharing",
    ] {
        agrees_on_each_solver(&format!(
            "--encoding paper --paper-optimisations {switches}"
        ));
    }
}
