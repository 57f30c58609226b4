//! The folders of `tests/programs/` that exercise summing, encoding and searching.

use crate::runner::run_folder;

/// Each rule meets a claim that holds, and one that misses by the smallest step.
#[test]
fn rules() {
    run_folder("rules");
}

#[test]
fn questions() {
    run_folder("questions");
}
