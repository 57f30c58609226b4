//! Splits a claim into tokens. The last token is always [`Token::End`].

use std::ops::Range;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Operator, Relation, mistake};
use crate::error::Result;

/// The largest size of the exponent in `1e-6`.
const MAX_EXPONENT: u32 = 10_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(BigRational),
    Name(String),
    Operator(Operator),
    Relation(Relation),
    /// An opening bracket, with the one that closes it.
    Open(char),
    Close(char),
    Not,
    And,
    Or,
    Given,
    End,
}

/// A spelling comes before any other that it starts with.
const SYMBOLS: &[(&str, Token)] = &[
    ("<=", Token::Relation(Relation::AtMost)),
    ("≤", Token::Relation(Relation::AtMost)),
    ("⩽", Token::Relation(Relation::AtMost)),
    ("<", Token::Relation(Relation::Less)),
    (">=", Token::Relation(Relation::AtLeast)),
    ("≥", Token::Relation(Relation::AtLeast)),
    ("⩾", Token::Relation(Relation::AtLeast)),
    (">", Token::Relation(Relation::Greater)),
    ("==", Token::Relation(Relation::Equal)),
    ("=", Token::Relation(Relation::Equal)),
    ("!=", Token::Relation(Relation::Different)),
    ("≠", Token::Relation(Relation::Different)),
    ("+", Token::Operator(Operator::Add)),
    ("-", Token::Operator(Operator::Subtract)),
    ("−", Token::Operator(Operator::Subtract)),
    ("**", Token::Operator(Operator::Power)),
    ("^", Token::Operator(Operator::Power)),
    ("*", Token::Operator(Operator::Multiply)),
    ("×", Token::Operator(Operator::Multiply)),
    ("·", Token::Operator(Operator::Multiply)),
    ("/", Token::Operator(Operator::Divide)),
    ("(", Token::Open(')')),
    ("[", Token::Open(']')),
    (")", Token::Close(')')),
    ("]", Token::Close(']')),
    ("!", Token::Not),
    ("¬", Token::Not),
    ("&&", Token::And),
    ("∧", Token::And),
    ("||", Token::Or),
    ("∨", Token::Or),
    ("|", Token::Given),
];

const HINTS: &[(char, &str)] = &[
    ('&', "write `&&` for \"and\""),
    ('%', "write a fraction or a decimal, such as 5/100 or 0.05"),
    (
        ',',
        "numbers take a decimal point and no commas; events are joined by `&&`",
    ),
];

pub fn tokenize(text: &str) -> Result<Vec<(Token, Range<usize>)>> {
    let mut lexer = Lexer { text, position: 0 };
    let mut tokens = Vec::new();
    loop {
        let end_of_last = lexer.position;
        lexer.take_while(|c| c.is_whitespace() || c == '\u{FEFF}');
        let start = lexer.position;
        let Some(first) = lexer.rest().chars().next() else {
            tokens.push((Token::End, end_of_last..end_of_last));
            return Ok(tokens);
        };
        tokens.push((lexer.token(first)?, start..lexer.position));
    }
}

struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !accept(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn eat(&mut self, spelling: &str) -> bool {
        let found = self.rest().starts_with(spelling);
        if found {
            self.position += spelling.len();
        }
        found
    }

    fn token(&mut self, first: char) -> Result<Token> {
        match first {
            '0'..='9' | '.' => self.number().map(Token::Number),
            '"' | '\'' => self.quoted_name(first).map(Token::Name),
            _ if first.is_alphabetic() || first == '_' => {
                let name = self.take_while(|c| c.is_alphanumeric() || c == '_');
                Ok(Token::Name(name.to_owned()))
            }
            _ => self.symbol(first),
        }
    }

    fn symbol(&mut self, first: char) -> Result<Token> {
        if let Some((_, token)) = SYMBOLS.iter().find(|(spelling, _)| self.eat(spelling)) {
            return Ok(token.clone());
        }
        let span = self.position..self.position + first.len_utf8();
        let hint = HINTS.iter().find(|(character, _)| *character == first);
        let help = hint.map_or("put a name with such characters in quotes", |hint| hint.1);
        let message = format!("unexpected character `{}`", first.escape_debug());
        Err(mistake(self.text, span, message).help(help).into())
    }

    fn quoted_name(&mut self, quote: char) -> Result<String> {
        let start = self.position;
        self.position += 1;
        let name = self.take_while(|c| c != quote);
        if self.rest().is_empty() {
            return Err(mistake(self.text, start..start + 1, "this quote is never closed").into());
        }
        self.position += 1;
        Ok(name.to_owned())
    }

    fn digits(&mut self) -> &'a str {
        self.take_while(|c| c.is_ascii_digit())
    }

    fn number(&mut self) -> Result<BigRational> {
        let start = self.position;
        let whole = self.digits();
        let fraction = if self.eat(".") { self.digits() } else { "" };
        let exponent = self.exponent();
        let wrong = |message: String| mistake(self.text, start..self.position, message);
        let digits: BigInt = format!("{whole}{fraction}")
            .parse()
            .map_err(|_| wrong("expected digits beside the decimal point".into()))?;
        let exponent = exponent
            .filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT)
            .ok_or_else(|| {
                wrong(format!(
                    "the exponent is beyond the limit of {MAX_EXPONENT}"
                ))
            })?;
        let ten = BigRational::from_integer(10.into());
        Ok(ten.pow(exponent - fraction.len() as i32) * digits)
    }

    /// The exponent after a number's digits: 0 if there is none, `None` if it overflows.
    fn exponent(&mut self) -> Option<i32> {
        let start = self.position;
        if self.eat("e") || self.eat("E") {
            let negative = !self.eat("+") && (self.eat("-") || self.eat("−"));
            let digits = self.digits();
            if !digits.is_empty() {
                let size: i32 = digits.parse().ok()?;
                return Some(if negative { -size } else { size });
            }
        }
        self.position = start;
        Some(0)
    }
}
