//! Tests of the `plinko-smt` command, with real compilers and real solvers. A module per topic.

mod runner;
mod support;
mod usage;
