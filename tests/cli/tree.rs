//! Pictures of execution trees.

use crate::support::{Scratch, plinko};

#[test]
fn branches_have_their_lines_conditions_and_probabilities() {
    plinko("tree case_studies/tree_two_draws.c -o -")
        .exits(0)
        .says(r"tree_two_draws.c:9\nif (x > 1)")
        .says(r" δ1 ≠ 1 \n 2/3 ")
        .says(r" δ1 < δ2 \n 1/6 ")
        .says(r" δ1 ≥ δ2 \n 5/6 ")
        .says(r#"label="success""#)
        .says(r#"label="not success""#);
}

#[test]
fn inputs_are_named_and_assumptions_are_no_forks() {
    plinko("tree case_studies/monty_hall.c --input door_switch=0 -o -")
        .exits(0)
        .says(r#"label=" choice ≠ 1 ", style=dashed"#)
        .says(r" choice = δ1 \n 1/2 ")
        .never_says("plinko_assume");
}

#[test]
fn a_probability_that_depends_on_inputs_is_a_range() {
    let scratch = Scratch::with_main(
        "int bias; PLINKO_INPUT(bias); plinko_assume(1 <= bias); plinko_assume(bias <= 3);\n\
         if (plinko_bernoulli(bias, 4)) plinko_event(\"heads\", 1);",
    );
    scratch
        .plinko("tree harness.c -o -")
        .exits(0)
        .says("1/4 to 3/4");
    scratch
        .plinko("tree harness.c --input bias=2 -o -")
        .exits(0)
        .says(" 1/2 ")
        .never_says(" to ");
}

#[test]
fn a_large_tree_is_folded() {
    let scratch = Scratch::with_main(
        r#"for (int i = 0; i < 8; i++) if (plinko_bernoulli(1, 2)) plinko_value("last", i);"#,
    );
    let outcome = scratch.plinko("tree harness.c --max-nodes 7 -o -").exits(0);
    assert_eq!(outcome.stdout.matches("64 paths …").count(), 4);
    assert_eq!(outcome.stdout.matches(" -> ").count(), 6);
}

#[test]
fn names_stay_text_in_the_picture() {
    let scratch = Scratch::with_main(r#"plinko_event("\"<b>&lt;\\N\n", plinko_bernoulli(1, 3));"#);
    scratch.plinko("tree harness.c -o out/TREE.SVG").exits(0);
    assert!(
        scratch
            .read("out/TREE.SVG")
            .contains(r">not &quot;&lt;b&gt;&amp;lt;\N")
    );
}
