//! Tests of the `plinko-smt` command, with real compilers and real solvers. A module per topic.

mod case_studies;
mod mocks;
mod portfolio;
mod runner;
mod solve;
mod suite;
mod support;
mod usage;
