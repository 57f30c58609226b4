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
        Op::Mul if as_scaling(terms, term).is_none() => Reals::Nonlinear,
        _ => Reals::Linear,
    }
}

/// The `x` of a real product that is `c * x` for a constant `c`, and the factors of `c`.
pub(super) fn as_scaling(terms: &Terms, term: Term) -> Option<(&[Term], Term)> {
    if terms.op(term) != Op::Mul || terms.sort(term) != Sort::Real {
        return None;
    }
    let operands = terms.operands(term);
    let splits = [operands.split_last()?, operands.split_first()?];
    let are_constant = |factors: &[Term]| factors.iter().all(|&factor| terms.is_constant(factor));
    let (&scaled, factors) = splits.into_iter().find(|split| are_constant(split.1))?;
    Some((factors, scaled))
}
