//! What programs mean: the folders of `tests/programs/` that exercise the executor.

use crate::runner::run_folder;

#[test]
fn control() {
    run_folder("control");
}

#[test]
fn draws() {
    run_folder("draws");
}

#[test]
fn faults() {
    run_folder("faults");
}

#[test]
fn floats() {
    run_folder("floats");
}

#[test]
fn loops() {
    run_folder("loops");
}

#[test]
fn memory() {
    run_folder("memory");
}
