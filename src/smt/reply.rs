//! Reads what a solver prints. Anything but the expected reply is a [`BadReply`].
//!
//! The strictness matters: after `(error ..)` Z3 drops the assertion and still answers.

use std::io::{BufRead, Read};

use num_bigint::BigInt;
use num_traits::Zero;
use smtlib_lowlevel::Storage;
use smtlib_lowlevel::ast::{
    self, CheckSatResponse, GetValueResponse, Identifier, QualIdentifier, SpecConstant,
};

use super::{Constant, Status};
use crate::term::{Rational, Sort, Value};

const MAX_REPLY_BYTES: u64 = 64 << 20;
/// Far above any value's nesting, and far below what overflows the parser's stack.
const MAX_NESTING: i64 = 32;
const QUOTED_CHARACTERS: usize = 200;

/// What came instead of a reply, as [`quote`] shows it.
#[derive(Debug, PartialEq)]
pub enum BadReply {
    Missing,
    Error(String),
    Garbage(String),
}

/// Reads the reply to `check-sat`. With `skips_unknown_logic`, one `unsupported` may come first.
pub fn read_status(
    output: &mut impl BufRead,
    skips_unknown_logic: bool,
) -> Result<Status, BadReply> {
    let mut output = output.take(MAX_REPLY_BYTES);
    let mut line = next_line(&mut output)?;
    if skips_unknown_logic && line == "unsupported" {
        line = next_line(&mut output)?;
    }
    parse_status(&line).ok_or_else(|| unexpected(&line))
}

pub(super) fn parse_status(word: &str) -> Option<Status> {
    let response = CheckSatResponse::parse(&Storage::new(), word).ok()?;
    let status = match response {
        CheckSatResponse::Sat => Status::Sat,
        CheckSatResponse::Unsat => Status::Unsat,
        CheckSatResponse::Unknown => Status::Unknown,
    };
    // The parser stops after one token, whatever follows.
    (response.to_string() == word).then_some(status)
}

/// Reads the reply to `get-value`, and matches it with `wanted` by position.
pub fn read_values(output: &mut impl BufRead, wanted: &[Constant]) -> Result<Vec<Value>, BadReply> {
    let text = next_list(&mut output.take(MAX_REPLY_BYTES))?;
    let storage = Storage::new();
    let pairs = match GetValueResponse::parse(&storage, &text) {
        Ok(GetValueResponse(pairs)) if pairs.len() == wanted.len() => pairs,
        _ => return Err(unexpected(&text)),
    };
    let convert = |(pair, constant): (&ast::ValuationPair, &Constant)| {
        value(pair.1, constant.sort).ok_or_else(|| unexpected(&pair.to_string()))
    };
    pairs.iter().zip(wanted).map(convert).collect()
}

/// The next line that says something.
fn next_line(output: &mut impl BufRead) -> Result<String, BadReply> {
    loop {
        let mut bytes = Vec::new();
        if output.read_until(b'\n', &mut bytes).unwrap_or(0) == 0 {
            return Err(BadReply::Missing);
        }
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim();
        if !line.is_empty() && !line.starts_with(';') && line != "success" {
            return Ok(line.to_owned());
        }
    }
}

/// Lines up to the one that balances the parentheses. A list of values holds no strings.
fn next_list(output: &mut impl BufRead) -> Result<String, BadReply> {
    let (mut text, mut depth) = (String::new(), 0);
    loop {
        let line = next_line(output)?;
        for byte in line.bytes() {
            depth += i64::from(byte == b'(') - i64::from(byte == b')');
            if depth > MAX_NESTING || byte == b'"' {
                return Err(unexpected(&line));
            }
        }
        text += &line;
        text.push(' ');
        if depth <= 0 {
            return Ok(text);
        }
    }
}

fn unexpected(text: &str) -> BadReply {
    if text.starts_with("(error") {
        BadReply::Error(quote(text))
    } else {
        BadReply::Garbage(quote(text))
    }
}

/// The start of a solver's output, fit for one line of a message.
pub fn quote(text: &str) -> String {
    let shown = text.trim().chars().take(QUOTED_CHARACTERS);
    let shown = shown.map(|c| if c.is_control() { ' ' } else { c });
    format!("`{}`", String::from_iter(shown))
}

fn value(term: &ast::Term, sort: Sort) -> Option<Value> {
    match sort {
        Sort::Bool => symbol(term)?.parse().ok().map(Value::Bool),
        Sort::Bits(width) => {
            let fits = |value: &u128| value.checked_shr(width).unwrap_or(0) == 0;
            bits(term).filter(fits).map(Value::Bits)
        }
        Sort::Real => rational(term).map(Value::Real),
        Sort::Array(_) => None,
    }
}

fn symbol<'a>(term: &ast::Term<'a>) -> Option<&'a str> {
    match term {
        ast::Term::Identifier(QualIdentifier::Identifier(Identifier::Simple(name))) => Some(name.0),
        _ => None,
    }
}

fn bits(term: &ast::Term) -> Option<u128> {
    let (digits, radix) = match term {
        ast::Term::SpecConstant(SpecConstant::Binary(text)) => (text.0.strip_prefix("#b")?, 2),
        ast::Term::SpecConstant(SpecConstant::Hexadecimal(text)) => {
            (text.0.strip_prefix("#x")?, 16)
        }
        ast::Term::Identifier(QualIdentifier::Identifier(Identifier::Indexed(name, _))) => {
            (name.0.strip_prefix("bv")?, 10)
        }
        _ => return None,
    };
    u128::from_str_radix(digits, radix).ok()
}

fn rational(term: &ast::Term) -> Option<Rational> {
    match term {
        ast::Term::SpecConstant(constant) => decimal(&constant.to_string()),
        ast::Term::Application(function, operands) => match (&*function.to_string(), operands) {
            ("-", [operand]) => Some(-rational(operand)?),
            ("/", [top, bottom]) => {
                let bottom = rational(bottom).filter(|bottom| !bottom.is_zero())?;
                Some(rational(top)? / bottom)
            }
            _ => None,
        },
        // Some solvers print `-5`, which is a symbol.
        _ => decimal(symbol(term)?),
    }
}

fn decimal(text: &str) -> Option<Rational> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = [whole, fraction].concat().parse().ok()?;
    let scale = num_traits::pow(BigInt::from(10), fraction.len());
    Some(Rational::new(digits, scale))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str, sorts: &[Sort]) -> Result<Vec<Value>, BadReply> {
        let symbol = String::new();
        let constant = |&sort| Constant {
            symbol: symbol.clone(),
            sort,
        };
        let wanted = Vec::from_iter(sorts.iter().map(constant));
        read_values(&mut text.as_bytes(), &wanted)
    }

    #[test]
    fn only_a_bare_word_is_an_answer() {
        let status = |text: &str, lenient| read_status(&mut text.as_bytes(), lenient).ok();
        assert_eq!(
            status("success\n; note\n\nunsat\r\n", false),
            Some(Status::Unsat)
        );
        assert_eq!(status("unsupported\nsat\n", true), Some(Status::Sat));
        assert_eq!(status("unsupported\nsat\n", false), None);
        for text in [
            "(error \"x\")\nsat\n",
            "unsat?\n",
            "sat is likely\n",
            "é\nsat\n",
            "",
        ] {
            assert_eq!(status(text, true), None, "{text}");
        }
    }

    #[test]
    fn every_spelling_of_a_value_is_read() {
        let real = |top: i32, bottom: i32| Value::Real(Rational::new(top.into(), bottom.into()));
        let cases = [
            ("false", Sort::Bool, Value::Bool(false)),
            ("#b101", Sort::Bits(3), Value::Bits(5)),
            ("(_ bv5 3)", Sort::Bits(3), Value::Bits(5)),
            (
                &format!("#x{}", "f".repeat(32)),
                Sort::Bits(128),
                Value::Bits(u128::MAX),
            ),
            ("(/ (- 5) 2)", Sort::Real, real(-5, 2)),
            ("(- (/ 5.0\n 2.0))", Sort::Real, real(-5, 2)),
            ("(/ -5 2)", Sort::Real, real(-5, 2)),
            ("0.25", Sort::Real, real(1, 4)),
        ];
        for (text, sort, expected) in cases {
            assert_eq!(
                values(&format!("((x {text}))\n"), &[sort]),
                Ok(vec![expected])
            );
        }
    }

    #[test]
    fn a_malformed_model_is_an_error() {
        let deep = format!("((x {}1{}))", "(- ".repeat(9999), ")".repeat(9999));
        let cases = [
            ("((x #x10))", Sort::Bits(4)),
            ("((x 1))", Sort::Bool),
            ("((x (/ 1 0)))", Sort::Real),
            ("((x (root-obj (+ (^ x 2) (- 2)) 1)))", Sort::Real),
            ("((x true) (y true))", Sort::Bool),
            ("((x true)", Sort::Bool),
            ("(error \"no model (\")", Sort::Bool),
            (&deep, Sort::Real),
        ];
        for (text, sort) in cases {
            assert!(values(text, &[sort]).is_err(), "{text}");
        }
    }

    #[test]
    fn a_soup_of_tokens_never_passes_for_a_model() {
        let tokens = "( ( ( ) ) ) _ ! as let match forall exists x 1 :k #b1 | é assert par";
        let tokens = Vec::from_iter(tokens.split(' '));
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let soup = (0..random.usize(1..10)).map(|_| tokens[random.usize(..tokens.len())]);
            let text = format!("((x {}))))))))", Vec::from_iter(soup).join(" "));
            assert!(values(&text, &[Sort::Bool]).is_err(), "{text}");
        }
    }
}
