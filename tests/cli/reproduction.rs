//! The `replay` command that a report prints shows the same thing natively.

use serde_json::json;

use crate::support::Scratch;

/// Draws of every kind, a repeated hash and a certain coin among them, lead to `crash`.
fn reproduces(crash: &str, kind: &str) {
    let scratch = Scratch::with_main(&format!(
        "void *malloc(size_t), free(void *);
        int keys[2], *block = malloc(8), rand(void);
        PLINKO_INPUT(keys);
        plinko_assume(keys[0] == -7 && keys[1] == keys[0]);
        int sum = plinko_hash(0, keys[0], 4) + plinko_hash(0, keys[1], 4) + plinko_bernoulli(1, 1);
        int last = plinko_weighted((uint64_t[]){{0, 1, 2}}, 3) + plinko_uniform(-1, 0);
        if (sum == 5 && rand() % 7 == 3 && last == 1) {{ {crash} }}"
    ));
    let fault = json!({ "fault": { "kind": kind, "file": "harness.c", "line": 9 } });
    let found = scratch.plinko("verify harness.c --claim '0 < 1' --json");
    let report = found.exits(4).has(fault.clone()).json();
    let command = report["fault"]["replay"].as_str().unwrap();
    let (_, arguments) = command.split_once(" replay ").unwrap();
    let replayed = scratch.plinko(&format!("replay {arguments} --json"));
    replayed.exits(4).has(fault);
}

#[test]
fn a_fault_of_memory_is_reproduced() {
    reproduces("free(block); block[0] = 1;", "use-after-free");
}

#[test]
fn a_fault_of_arithmetic_is_reproduced() {
    reproduces("block[0] = 1 << (31 + last);", "oversized-shift");
}
