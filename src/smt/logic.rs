//! The tightest standard logic that a set of terms fits.

use crate::term::{Op, Sort, Term, Terms};

/// The theories that a script uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Logic {
    bits: bool,
    reals: Reals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Reals {
    None,
    /// Variables that are only compared with each other.
    Compared,
    Linear,
    Nonlinear,
}

impl Logic {
    pub(super) fn of(terms: &Terms, nodes: &[Term]) -> Self {
        let is_bits = |&term| matches!(terms.sort(term), Sort::Bits(_));
        let reals = nodes.iter().map(|&term| reals_needed(terms, term)).max();
        Self {
            bits: nodes.iter().any(is_bits),
            reals: reals.unwrap_or(Reals::None),
        }
    }

    /// The name in the SMT-LIB library, which has none for bit-vectors with non-linear reals.
    pub fn standard_name(self) -> Option<&'static str> {
        match (self.bits, self.reals) {
            (false, Reals::None) => Some("QF_UF"),
            (false, Reals::Compared) => Some("QF_RDL"),
            (false, Reals::Linear) => Some("QF_LRA"),
            (false, Reals::Nonlinear) => Some("QF_NRA"),
            (true, Reals::None) => Some("QF_BV"),
            (true, Reals::Compared | Reals::Linear) => Some("QF_BVLRA"),
            (true, Reals::Nonlinear) => None,
        }
    }

    /// The tightest name that Z3, cvc5 and Yices all accept.
    pub fn portable_name(self) -> &'static str {
        let mixed = self.bits && self.has_reals();
        self.standard_name().filter(|_| !mixed).unwrap_or("ALL")
    }

    /// Whether real terms are multiplied or divided by each other.
    pub fn is_nonlinear(self) -> bool {
        self.reals == Reals::Nonlinear
    }

    pub(super) fn has_reals(self) -> bool {
        self.reals != Reals::None
    }
}

fn reals_needed(terms: &Terms, term: Term) -> Reals {
    match terms.op(term) {
        _ if terms.sort(term) != Sort::Real => Reals::None,
        Op::Input(_) => Reals::Compared,
        Op::Div => Reals::Nonlinear,
        Op::Mul if scaled_operand(terms, term).is_none() => Reals::Nonlinear,
        _ => Reals::Linear,
    }
}

/// The `x` of a real product `c * x` with a constant `c`.
pub(super) fn scaled_operand(terms: &Terms, term: Term) -> Option<Term> {
    let [factor, scaled] = terms.matches(term, Op::Mul)?;
    terms.as_real(factor).map(|_| scaled)
}
