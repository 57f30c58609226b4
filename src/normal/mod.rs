//! Passes that look through a whole DAG, where the constructors see only a few levels.
//!
//! Each pass keeps the value of every root, except [`split_draws`], which keeps its
//! distribution, and [`Coordinates`], which changes the inputs that it is written in.

mod arrays;
mod coordinates;
mod draws;
mod integers;
mod polynomial;
mod predicates;
#[cfg(test)]
mod tests;

pub use arrays::Arrays;
pub use coordinates::Coordinates;
pub use draws::{as_choices, split_draws};
pub use integers::integer_value;
pub use polynomial::expand_equations;
pub use predicates::push_predicates;
