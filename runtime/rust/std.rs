//! An empty program. Built with link-time optimisation, its IR holds all of the standard library.

fn main() {}
