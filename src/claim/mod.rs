//! The claim language: its syntax tree and its parser. Meaning is given by the engine.
//!
//! Every tree from here is at most [`MAX_DEPTH`] deep, so its users may recurse on it.

mod lexer;
mod parser;
#[cfg(test)]
mod tests;

use std::ops::Range;

use num_rational::BigRational;

use crate::error::{Diagnostic, Error};

pub use parser::{parse_claim, parse_expression};

/// The most bytes in one claim.
const MAX_LENGTH: usize = 100_000;
/// The most parentheses, signs and powers open at one time.
const MAX_NESTING: usize = 200;
/// The most operators between the root of a tree and a leaf; a chain `a + b + …` counts too.
const MAX_DEPTH: usize = 1_000;

/// Two expressions and the relation that is said to hold between them.
#[derive(Clone, Debug)]
pub struct Claim {
    pub text: String,
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
}

/// An expression that stands alone, with the text that its spans refer to.
#[derive(Clone, Debug)]
pub struct Expression {
    pub text: String,
    pub expr: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Different,
    AtLeast,
    Greater,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// Its bytes in the text, without any parentheses around the whole.
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Number(BigRational),
    /// A value that depends on no draw.
    Name(Name),
    Probability {
        event: Formula,
        given: Option<Formula>,
    },
    Expectation(Name),
    Variance(Name),
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// A Boolean combination of events.
#[derive(Clone, Debug)]
pub enum Formula {
    Event(Name),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
}

/// The name of an event or a value, without its quotes if it had any.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Range<usize>,
}

/// A mistake at `span` in the claim or expression `text`.
pub fn mistake(text: &str, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).within("claim", text, span)
}

/// The error for a name that the program never mentions. `what` is `"event"` or `"value"`.
pub fn unknown_name(text: &str, name: &Name, what: &str, known: &[&str]) -> Error {
    let help = match nearest(&name.text, known) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => format!("record it with plinko_{what}({:?}, ...)", name.text),
    };
    let message = format!("the program has no {what} named `{}`", name.text);
    mistake(text, name.span.clone(), message).help(help).into()
}

/// The candidate that is spelt most like `name`.
pub fn nearest<'a>(name: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let name = name.to_lowercase();
    let distance = |candidate: &&str| strsim::osa_distance(&name, &candidate.to_lowercase());
    candidates.iter().copied().min_by_key(distance)
}
