//! Sums and products of machine integers.

use smallvec::SmallVec;

use crate::term::store::Operands;
use crate::term::{Op, Sort, Term, Terms, mask, to_signed};

/// A sum longer than this is not opened up by a further addition.
const MAX_FLATTENED_SUM: usize = 128;
/// Flattening products without limit would make repeated squaring exponential.
const MAX_FLATTENED_PRODUCT: usize = 4;

/// A multiple of an atom. A Boolean atom counts as 0 or 1.
#[derive(Clone, Copy, Debug)]
pub struct Addend {
    pub atom: Term,
    pub coefficient: u128,
    /// The term for this very multiple, when it is at hand.
    built: Option<Term>,
}

/// A constant plus multiples of distinct atoms, modulo 2^width.
#[derive(Clone, Debug)]
pub struct Linear {
    pub width: u32,
    pub constant: u128,
    pub addends: SmallVec<[Addend; 4]>,
}

/// A sum that never wraps, and so holds among the integers too.
pub struct IntegerSum {
    pub constant: i128,
    /// Each atom, whether it is read as signed, and its coefficient.
    pub addends: Vec<(Term, bool, i128)>,
}

impl Linear {
    pub fn zero(width: u32) -> Self {
        Self {
            width,
            constant: 0,
            addends: SmallVec::new(),
        }
    }

    pub fn of(terms: &Terms, term: Term) -> Self {
        let mut sum = Self::zero(terms.width(term));
        sum.add(terms, term, 1);
        sum.collected()
    }

    /// As [`Linear::of`], but opens a sum however long it is.
    pub fn opened(terms: &Terms, term: Term) -> Self {
        if terms.op(term) != Op::Add {
            return Self::of(terms, term);
        }
        let mut sum = Self::zero(terms.width(term));
        terms
            .operands(term)
            .iter()
            .for_each(|&operand| sum.add_monomial(terms, operand, 1));
        sum.collected()
    }

    pub fn difference(terms: &Terms, a: Term, b: Term) -> Self {
        let mut sum = Self::zero(terms.width(a));
        sum.add(terms, a, 1);
        sum.add(terms, b, u128::MAX);
        sum.collected()
    }

    /// Adds `factor * term`. Like terms stay apart until [`Linear::collected`].
    pub fn add(&mut self, terms: &Terms, term: Term, factor: u128) {
        match (terms.op(term), terms.operands(term)) {
            (Op::Add, operands) if operands.len() <= MAX_FLATTENED_SUM => {
                operands
                    .iter()
                    .for_each(|&operand| self.add_monomial(terms, operand, factor));
            }
            _ => self.add_monomial(terms, term, factor),
        }
    }

    fn add_monomial(&mut self, terms: &Terms, term: Term, factor: u128) {
        let (atom, coefficient, constant) = if let Some(value) = terms.as_bits(term) {
            (term, 0, value)
        } else if let Some((condition, then, otherwise)) = terms.as_constant_choice(term) {
            (condition, then.wrapping_sub(otherwise), otherwise)
        } else {
            let (coefficient, atom) = terms.as_multiple(term);
            (atom, coefficient, 0)
        };
        let all = mask(self.width);
        self.constant = self.constant.wrapping_add(constant.wrapping_mul(factor)) & all;
        let reusable = factor == 1 && constant == 0 && terms.sort(term) != Sort::Bool;
        let coefficient = coefficient.wrapping_mul(factor) & all;
        if coefficient != 0 {
            self.addends.push(Addend {
                atom,
                coefficient,
                built: reusable.then_some(term),
            });
        }
    }

    pub fn collected(mut self) -> Self {
        let all = mask(self.width);
        self.addends.sort_by_key(|addend| addend.atom);
        self.addends.dedup_by(|next, kept| {
            let alike = next.atom == kept.atom;
            if alike {
                kept.coefficient = kept.coefficient.wrapping_add(next.coefficient) & all;
                kept.built = None;
            }
            alike
        });
        self.addends.retain(|addend| addend.coefficient != 0);
        self
    }

    /// Applies `f` to the constant and to every coefficient.
    pub fn map(mut self, f: impl Fn(u128) -> u128) -> Self {
        self.constant = f(self.constant) & mask(self.width);
        for addend in &mut self.addends {
            addend.coefficient = f(addend.coefficient) & mask(self.width);
            addend.built = None;
        }
        self
    }

    /// The exponent of the greatest power of two that divides every coefficient.
    pub fn alignment(&self) -> u32 {
        let any = self
            .addends
            .iter()
            .fold(0, |any, addend| any | addend.coefficient);
        any.trailing_zeros().min(self.width)
    }

    /// Removes from both sums the addends that they share, and returns these.
    pub(super) fn take_shared(&mut self, other: &mut Self) -> Option<Self> {
        let within = |sum: &Self, addend: &Addend| {
            let place = sum
                .addends
                .binary_search_by_key(&addend.atom, |other| other.atom);
            place.is_ok_and(|place| sum.addends[place].coefficient == addend.coefficient)
        };
        let mut shared = Self::zero(self.width);
        shared.addends.extend(
            self.addends
                .iter()
                .filter(|addend| within(other, addend))
                .copied(),
        );
        self.addends.retain(|addend| !within(&shared, addend));
        other.addends.retain(|addend| !within(&shared, addend));
        (!shared.addends.is_empty()).then_some(shared)
    }

    pub fn build(self, terms: &mut Terms) -> Term {
        let Self {
            width,
            constant,
            addends,
        } = self.collected();
        if let [
            Addend {
                atom, coefficient, ..
            },
        ] = addends[..]
            && terms.sort(atom) == Sort::Bool
        {
            return terms.constant_choice(
                atom,
                width,
                constant.wrapping_add(coefficient),
                constant,
            );
        }
        let mut operands = Operands::new();
        if constant != 0 || addends.is_empty() {
            operands.push(terms.bits(width, constant));
        }
        for Addend {
            atom,
            coefficient,
            built,
        } in addends
        {
            operands.push(built.unwrap_or_else(|| terms.multiple(atom, width, coefficient)));
        }
        match operands[..] {
            [only] => only,
            _ => terms.verbatim(Op::Add, Sort::Bits(width), &operands),
        }
    }
}

impl Terms {
    pub fn add(&mut self, a: Term, b: Term) -> Term {
        self.sum(&[a, b])
    }

    pub fn sub(&mut self, a: Term, b: Term) -> Term {
        if self.sort(a) == Sort::Real {
            let negative = self.neg(b);
            return self.add(a, negative);
        }
        Linear::difference(self, a, b).build(self)
    }

    pub fn neg(&mut self, term: Term) -> Term {
        let minus_one = match self.sort(term) {
            Sort::Real => self.integer(-1),
            sort => self.bits(sort.width(), u128::MAX),
        };
        self.mul(minus_one, term)
    }

    pub fn mul(&mut self, a: Term, b: Term) -> Term {
        self.product(&[a, b])
    }

    /// `term + constant`, for a machine integer.
    pub fn offset(&mut self, term: Term, constant: u128) -> Term {
        let constant = self.constant_like(term, constant);
        self.add(term, constant)
    }

    /// The sum of one or more machine integers, or reals.
    pub fn sum(&mut self, addends: &[Term]) -> Term {
        let Sort::Bits(width) = self.sort(addends[0]) else {
            return self.real_sum(addends);
        };
        let mut sum = Linear::zero(width);
        addends.iter().for_each(|&addend| sum.add(self, addend, 1));
        sum.build(self)
    }

    /// The product of one or more machine integers, or reals.
    pub fn product(&mut self, factors: &[Term]) -> Term {
        let Sort::Bits(width) = self.sort(factors[0]) else {
            return self.real_product(factors);
        };
        let (mut coefficient, mut guards, mut rest) = (1u128, Operands::new(), Operands::new());
        for &factor in factors {
            let (scale, atom) = match (self.as_bits(factor), self.as_constant_choice(factor)) {
                (Some(value), _) => (value, Term::TRUE),
                (_, Some((condition, then, 0))) => (then, condition),
                (_, Some((condition, 0, otherwise))) => (otherwise, self.not(condition)),
                _ => self.as_multiple(factor),
            };
            coefficient = coefficient.wrapping_mul(scale);
            match (self.sort(atom), self.op(atom), self.operands(atom)) {
                (Sort::Bool, ..) => guards.push(atom),
                (_, Op::Mul, inner) if inner.len() <= MAX_FLATTENED_PRODUCT => {
                    rest.extend_from_slice(inner);
                }
                _ => rest.push(atom),
            }
        }
        rest.sort_unstable();
        let body = match rest[..] {
            [] => self.bits(width, 1),
            [only] => only,
            _ => self.verbatim(Op::Mul, Sort::Bits(width), &rest),
        };
        let (guard, zero) = (self.and_all(guards), self.bits(width, 0));
        let guarded = self.ite(guard, body, zero);
        let mut scaled = Linear::zero(width);
        scaled.add(self, guarded, coefficient);
        scaled.build(self)
    }

    /// The number of low bits that are sure to be 0.
    pub fn trailing_zeros(&self, term: Term) -> u32 {
        let sum = Linear::opened(self, term);
        sum.alignment().min(sum.constant.trailing_zeros())
    }

    /// Writes `term` as `base + stride * index`, with the greatest stride that its sum shows.
    pub fn factor(&mut self, term: Term) -> Option<(u128, u128, Term)> {
        let mut sum = Linear::opened(self, term);
        let (width, base) = (sum.width, std::mem::take(&mut sum.constant));
        let magnitude = |addend: &Addend| to_signed(addend.coefficient, width).unsigned_abs();
        let stride = sum.addends.iter().map(magnitude).reduce(num_integer::gcd)?;
        let index = sum
            .map(|coefficient| to_signed(coefficient, width).wrapping_div(stride as i128) as u128);
        Some((base, stride, index.build(self)))
    }

    /// The value of a sum, read as `signed` or not, if its ranges show that it never wraps.
    pub fn integer_sum(&self, term: Term, signed: bool) -> Option<IntegerSum> {
        let width = self.width(term);
        if !self.is_linear_combination(term) {
            return None;
        }
        let sum = Linear::opened(self, term);
        let (mut least, mut greatest, mut addends) = (0i128, 0i128, Vec::new());
        for addend in &sum.addends {
            let range = self.range(addend.atom);
            let (low, high) = range.unsigned();
            let as_signed = high - low > range.span();
            let (low, high) = if as_signed {
                range.signed()
            } else {
                (low.try_into().ok()?, high.try_into().ok()?)
            };
            let coefficient = to_signed(addend.coefficient, width);
            let ends = (
                low.checked_mul(coefficient)?,
                high.checked_mul(coefficient)?,
            );
            least = least.checked_add(ends.0.min(ends.1))?;
            greatest = greatest.checked_add(ends.0.max(ends.1))?;
            addends.push((addend.atom, as_signed, coefficient));
        }
        let first = sum.constant.wrapping_add(least as u128) & mask(width);
        let (first, limit) = match signed {
            true => (to_signed(first, width), (mask(width) >> 1) as i128),
            false => (first.try_into().ok()?, mask(width.min(127)) as i128),
        };
        let constant = first.checked_sub(least)?;
        (constant.checked_add(greatest)? <= limit).then_some(IntegerSum { constant, addends })
    }

    /// Whether a machine integer is a sum, or a multiple of something else.
    pub fn is_linear_combination(&self, term: Term) -> bool {
        self.op(term) == Op::Add || self.as_multiple(term).1 != term
    }

    /// The constant factor of a machine integer, and the rest.
    fn as_multiple(&self, term: Term) -> (u128, Term) {
        let split = self
            .matches(term, Op::Mul)
            .and_then(|[k, atom]| Some((self.as_bits(k)?, atom)));
        split.unwrap_or((1, term))
    }

    fn multiple(&mut self, atom: Term, width: u32, coefficient: u128) -> Term {
        match (self.sort(atom), coefficient) {
            (Sort::Bool, _) => self.constant_choice(atom, width, coefficient, 0),
            (_, 1) => atom,
            (sort, _) => {
                let coefficient = self.bits(width, coefficient);
                self.verbatim(Op::Mul, sort, &[coefficient, atom])
            }
        }
    }

    fn constant_choice(
        &mut self,
        condition: Term,
        width: u32,
        then: u128,
        otherwise: u128,
    ) -> Term {
        let (then, otherwise) = (self.bits(width, then), self.bits(width, otherwise));
        self.ite(condition, then, otherwise)
    }
}
