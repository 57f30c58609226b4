//! Exact arithmetic on reals. Nested sums stay nested: their sharing is what keeps results small.

use num_bigint::BigInt;
use num_traits::{One, Pow, Zero};

use crate::term::rational::{product, sum};
use crate::term::store::Operands;
use crate::term::{Op, Rational, Sort, Term, Terms};

impl Terms {
    pub fn integer(&mut self, value: impl Into<BigInt>) -> Term {
        self.real(Rational::from_integer(value.into()))
    }

    /// The real 1 if `condition` holds, else 0.
    pub fn indicator(&mut self, condition: Term) -> Term {
        let (one, zero) = (self.real_one(), self.real_zero());
        self.ite(condition, one, zero)
    }

    /// A real as it is, and a truth value as 0 or 1.
    pub fn as_real_number(&mut self, term: Term) -> Term {
        if self.sort(term) == Sort::Bool {
            self.indicator(term)
        } else {
            term
        }
    }

    /// The unsigned value of a machine integer.
    pub fn unsigned_real(&mut self, term: Term) -> Term {
        let term = self
            .matches(term, Op::ZeroExtend)
            .map_or(term, |[inner]| inner);
        self.map_constants(term, Sort::Real, |value| value)
            .unwrap_or_else(|| self.verbatim(Op::ToReal, Sort::Real, &[term]))
    }

    /// The signed value of a machine integer.
    pub fn signed_real(&mut self, term: Term) -> Term {
        let term = self
            .matches(term, Op::SignExtend)
            .map_or(term, |[inner]| inner);
        let least = self.range(term).signed().0.min(0);
        let above_least = self.offset(term, least.unsigned_abs());
        let (above_least, least) = (self.unsigned_real(above_least), self.integer(least));
        self.add(above_least, least)
    }

    pub fn scale(&mut self, factor: Rational, term: Term) -> Term {
        if let Some(value) = self.as_real(term) {
            return self.real(product(&factor, value));
        }
        let factor = self.real(factor);
        self.mul(factor, term)
    }

    pub fn div(&mut self, a: Term, b: Term) -> Term {
        match (self.as_real(a), self.as_real(b)) {
            (_, Some(by)) if by.is_zero() => b,
            (_, Some(by)) => self.scale(by.recip(), a),
            (Some(value), _) if value.is_zero() => a,
            _ => self.verbatim(Op::Div, Sort::Real, &[a, b]),
        }
    }

    pub fn less(&mut self, a: Term, b: Term) -> Term {
        if a == b {
            return Term::FALSE;
        }
        self.compare_real_constants(Op::Less, a, b)
            .unwrap_or_else(|| self.verbatim(Op::Less, Sort::Bool, &[a, b]))
    }

    /// The constant factor of a real that is no constant itself, and the rest.
    pub fn as_real_multiple(&self, term: Term) -> (Option<&Rational>, Term) {
        match self.matches(term, Op::Mul) {
            Some([factor, rest]) if self.is_constant(factor) => (self.as_real(factor), rest),
            _ => (None, term),
        }
    }

    /// The condition and both values of a choice between two real constants.
    pub fn as_real_choice(&self, term: Term) -> Option<(Term, &Rational, &Rational)> {
        let [condition, then, otherwise] = self.matches(term, Op::Ite)?;
        Some((condition, self.as_real(then)?, self.as_real(otherwise)?))
    }

    /// Compares a constant with a constant, a choice between two, or, if it is 0, a machine integer.
    pub(super) fn compare_real_constants(&mut self, op: Op, a: Term, b: Term) -> Option<Term> {
        let is_zero = |term| self.as_real(term).is_some_and(Zero::is_zero);
        match (op, self.matches(a, Op::ToReal), self.matches(b, Op::ToReal)) {
            (Op::Less, _, Some([bits])) if is_zero(a) => return Some(self.bits_to_bool(bits)),
            (Op::Less, Some([_]), _) if is_zero(b) => return Some(Term::FALSE),
            _ => {}
        }
        let holds =
            |a: &Rational, b: &Rational| self.bool(if op == Op::Eq { a == b } else { a < b });
        let (condition, then, otherwise) = match (self.as_real(a), self.as_real(b)) {
            (Some(a), Some(b)) => return Some(holds(a, b)),
            (Some(a), None) => self
                .as_real_choice(b)
                .map(|(c, x, y)| (c, holds(a, x), holds(a, y)))?,
            (None, Some(b)) => self
                .as_real_choice(a)
                .map(|(c, x, y)| (c, holds(x, b), holds(y, b)))?,
            (None, None) => return None,
        };
        Some(self.ite(condition, then, otherwise))
    }

    pub(super) fn real_sum(&mut self, addends: &[Term]) -> Term {
        let mut constant = Rational::zero();
        let mut varying = Vec::with_capacity(addends.len());
        for &addend in addends {
            match self.as_real(addend) {
                Some(value) => constant = sum(&constant, value),
                None => varying.push((self.as_real_multiple(addend).1, addend)),
            }
        }
        varying.sort_unstable();
        let mut operands = Operands::new();
        for alike in varying.chunk_by(|a, b| a.0 == b.0) {
            if let [(_, only)] = *alike {
                operands.push(only);
                continue;
            }
            let factor = |&(_, addend)| {
                self.as_real_multiple(addend)
                    .0
                    .cloned()
                    .unwrap_or_else(Rational::one)
            };
            let total: Rational = alike.iter().map(factor).sum();
            if !total.is_zero() {
                operands.push(self.scale(total, alike[0].0));
            }
        }
        if let [only] = operands[..]
            && let Some(shifted) = self.map_real_choice(only, |value| sum(value, &constant))
        {
            return shifted;
        }
        if !constant.is_zero() || operands.is_empty() {
            operands.insert(0, self.real(constant));
        }
        self.gathered(Op::Add, &operands)
    }

    pub(super) fn real_product(&mut self, factors: &[Term]) -> Term {
        let (mut constant, mut varying) = (Rational::one(), Operands::new());
        // A power is in lowest terms already, which spares one gcd for each factor.
        for alike in factors.chunk_by(|a, b| a == b) {
            if let Some(value) = self.as_real(alike[0]) {
                constant = product(&constant, &Pow::pow(value, alike.len()));
                continue;
            }
            for &factor in alike {
                let (scale, rest) = self.as_real_multiple(factor);
                if let Some(scale) = scale {
                    constant = product(&constant, scale);
                }
                varying.push(rest);
            }
        }
        if constant.is_zero() || varying.is_empty() {
            return self.real(constant);
        }
        varying.sort_unstable();
        let body = self.gathered(Op::Mul, &varying);
        if constant.is_one() {
            return body;
        }
        self.map_real_choice(body, |value| product(value, &constant))
            .unwrap_or_else(|| {
                let constant = self.real(constant);
                self.gathered(Op::Mul, &[constant, body])
            })
    }

    fn map_real_choice(&mut self, term: Term, f: impl Fn(&Rational) -> Rational) -> Option<Term> {
        let (condition, then, otherwise) = self.as_real_choice(term)?;
        let [then, otherwise] = [f(then), f(otherwise)].map(|value| self.real(value));
        Some(self.ite(condition, then, otherwise))
    }

    fn gathered(&mut self, op: Op, operands: &[Term]) -> Term {
        match *operands {
            [only] => only,
            _ => self.verbatim(op, Sort::Real, operands),
        }
    }
}
