//! A recursive-descent parser for claims.
//!
//! ```text
//! claim   = sum relation sum
//! sum     = product (("+" | "-") product)*
//! product = signed (("*" | "/") signed)*
//! signed  = ("+" | "-") signed | atom ("^" signed)?
//! atom    = number | name | "(" sum ")" | "P(" any ("|" any)? ")" | ("E" | "Var") "(" name ")"
//! any     = all ("||" all)*
//! all     = literal ("&&" literal)*
//! literal = "!" literal | name | "(" any ")"
//! ```

use std::ops::Range;

use super::lexer::{Token, tokenize};
use super::{Claim, Expr, ExprKind, Expression, Formula, Name, Operator, mistake};
use super::{MAX_DEPTH, MAX_LENGTH, MAX_NESTING};
use crate::error::{Diagnostic, Error, Result};

pub fn parse_claim(text: &str) -> Result<Claim> {
    let mut parser = Parser::new(text)?;
    let left = parser.sum()?.expr;
    let &Token::Relation(relation) = parser.peek() else {
        let help = "a claim compares two expressions, as in `P(win) >= 1/2`";
        let wanted = "an operator or one of `<`, `<=`, `==`, `!=`, `>=`, `>`";
        return Err(parser.expected(wanted).help(help).into());
    };
    parser.next += 1;
    let right = parser.sum()?.expr;
    parser.finish("a claim has one comparison; give each as a claim of its own")?;
    let text = text.to_owned();
    Ok(Claim {
        text,
        left,
        relation,
        right,
    })
}

pub fn parse_expression(text: &str) -> Result<Expression> {
    let mut parser = Parser::new(text)?;
    let expr = parser.sum()?.expr;
    parser.finish("a comparison is a claim; decide it with `verify --claim`")?;
    let text = text.to_owned();
    Ok(Expression { text, expr })
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Range<usize>)>,
    next: usize,
    nesting: usize,
}

struct Tree {
    expr: Expr,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Self> {
        if text.len() > MAX_LENGTH {
            let message = format!("the claim is longer than the limit of {MAX_LENGTH} bytes");
            return Err(Error::input(message));
        }
        let tokens = tokenize(text)?;
        Ok(Self {
            text,
            tokens,
            next: 0,
            nesting: 0,
        })
    }

    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn span(&self) -> Range<usize> {
        self.tokens[self.next].1.clone()
    }

    fn eat(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek() {
            Token::End => "the end".to_owned(),
            _ => format!("`{}`", &self.text[self.span()]),
        };
        mistake(
            self.text,
            self.span(),
            format!("expected {wanted}, found {found}"),
        )
    }

    fn finish(&self, about_comparisons: &str) -> Result<()> {
        let unexpected = self.expected("an operator or the end");
        match self.peek() {
            Token::End => Ok(()),
            Token::Relation(_) | Token::And => Err(unexpected.help(about_comparisons).into()),
            Token::Name(_) | Token::Open(_) => Err(unexpected.help("products need a `*`").into()),
            _ => Err(unexpected.into()),
        }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            let message = format!("this is nested deeper than the limit of {MAX_NESTING}");
            return Err(mistake(self.text, self.span(), message).into());
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    /// Parses from an opening bracket to `closing`. `help` says what may stand inside.
    fn bracketed<T>(
        &mut self,
        closing: char,
        help: &str,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.next += 1;
        let inside = self.nested(parse)?;
        if self.eat(&Token::Close(closing)) {
            return Ok(inside);
        }
        let unclosed = self.expected(&format!("`{closing}`"));
        Err(match self.peek() {
            Token::End | Token::Close(_) => unclosed.into(),
            _ => unclosed.help(help).into(),
        })
    }

    /// The tree of `kind`, which reaches from byte `start` to the last token read.
    fn tree(&self, start: usize, kind: ExprKind, depth: usize) -> Result<Tree> {
        let span = start..self.tokens[self.next - 1].1.end;
        if depth > MAX_DEPTH {
            let message = format!("this chain is longer than the limit of {MAX_DEPTH} operators");
            return Err(mistake(self.text, self.span(), message).into());
        }
        let expr = Expr { kind, span };
        Ok(Tree { expr, depth })
    }

    fn binary(&self, start: usize, operator: Operator, left: Tree, right: Tree) -> Result<Tree> {
        let kind = ExprKind::Binary(operator, Box::new(left.expr), Box::new(right.expr));
        self.tree(start, kind, left.depth.max(right.depth) + 1)
    }

    fn chain(
        &mut self,
        operators: [Operator; 2],
        operand: fn(&mut Self) -> Result<Tree>,
    ) -> Result<Tree> {
        let start = self.span().start;
        let mut left = operand(self)?;
        while let Some(&operator) = operators.iter().find(|&&o| self.eat(&Token::Operator(o))) {
            let right = operand(self)?;
            left = self.binary(start, operator, left, right)?;
        }
        Ok(left)
    }

    fn sum(&mut self) -> Result<Tree> {
        self.chain([Operator::Add, Operator::Subtract], Self::product)
    }

    fn product(&mut self) -> Result<Tree> {
        self.chain([Operator::Multiply, Operator::Divide], Self::signed)
    }

    fn signed(&mut self) -> Result<Tree> {
        let start = self.span().start;
        if self.eat(&Token::Operator(Operator::Add)) {
            return self.nested(Self::signed);
        }
        if self.eat(&Token::Operator(Operator::Subtract)) {
            let operand = self.nested(Self::signed)?;
            return self.tree(
                start,
                ExprKind::Negate(Box::new(operand.expr)),
                operand.depth + 1,
            );
        }
        let base = self.atom()?;
        if !self.eat(&Token::Operator(Operator::Power)) {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        self.binary(start, Operator::Power, base, exponent)
    }

    fn atom(&mut self) -> Result<Tree> {
        let start = self.span().start;
        let kind = match self.peek().clone() {
            Token::Open(closing) => {
                return self.bracketed(closing, "an operator may be missing", Self::sum);
            }
            Token::Number(number) => {
                self.next += 1;
                ExprKind::Number(number)
            }
            _ => {
                let name = self.name("a number, a name, `P(...)`, `E(...)` or `Var(...)`")?;
                match *self.peek() {
                    Token::Open(closing) => self.quantity(&name, closing)?,
                    _ => ExprKind::Name(name),
                }
            }
        };
        self.tree(start, kind, 0)
    }

    fn quantity(&mut self, function: &Name, closing: char) -> Result<ExprKind> {
        let of_value = match function.text.as_str() {
            "P" | "Pr" => return self.bracketed(closing, ABOUT_EVENTS, Self::probability),
            "E" => ExprKind::Expectation,
            "Var" => ExprKind::Variance,
            other => {
                let message = format!("there is no function `{other}`");
                let help = "the functions are `P`, `E` and `Var`; products need a `*`";
                return Err(mistake(self.text, function.span.clone(), message)
                    .help(help)
                    .into());
            }
        };
        let help = "this takes one name; compute the rest in the program and use plinko_value";
        self.bracketed(closing, help, |parser| parser.name("the name of a value"))
            .map(of_value)
    }

    fn name(&mut self, wanted: &str) -> Result<Name> {
        let Token::Name(text) = self.peek().clone() else {
            return Err(self.expected(wanted).into());
        };
        let span = self.span();
        self.next += 1;
        Ok(Name { text, span })
    }

    fn probability(&mut self) -> Result<ExprKind> {
        let event = self.any()?;
        let given = self.eat(&Token::Given).then(|| self.any()).transpose()?;
        Ok(ExprKind::Probability { event, given })
    }

    fn joined(
        &mut self,
        separator: &Token,
        join: fn(Vec<Formula>) -> Formula,
        operand: fn(&mut Self) -> Result<Formula>,
    ) -> Result<Formula> {
        let mut operands = vec![operand(self)?];
        while self.eat(separator) {
            operands.push(operand(self)?);
        }
        Ok(<[_; 1]>::try_from(operands).map_or_else(join, |[only]| only))
    }

    fn any(&mut self) -> Result<Formula> {
        self.joined(&Token::Or, Formula::Or, Self::all)
    }

    fn all(&mut self) -> Result<Formula> {
        self.joined(&Token::And, Formula::And, Self::literal)
    }

    fn literal(&mut self) -> Result<Formula> {
        if self.eat(&Token::Not) {
            return Ok(Formula::Not(Box::new(self.nested(Self::literal)?)));
        }
        match *self.peek() {
            Token::Open(closing) => self.bracketed(closing, ABOUT_EVENTS, Self::any),
            _ => self.name("the name of an event").map(Formula::Event),
        }
    }
}

const ABOUT_EVENTS: &str = "`P` takes event names joined by `!`, `&&` and `||`; \
    record any other condition with plinko_event";
