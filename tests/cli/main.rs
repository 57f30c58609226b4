//! Tests of the `plinko-smt` command, with real compilers and real solvers. A module per topic.

mod case_studies;
mod differential;
mod emit;
mod endings;
mod engine;
mod executor;
mod languages;
mod manual;
mod mistakes;
mod mocks;
mod portfolio;
mod reports;
mod reproduction;
mod runner;
mod solve;
mod source_files;
mod suite;
mod support;
mod tree;
mod usage;
