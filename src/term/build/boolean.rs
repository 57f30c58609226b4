//! Negation and conjunction.

use crate::term::store::Operands;
use crate::term::{Op, Sort, Term, TermSet, Terms, semantics};

/// A conjunction longer than this is not opened up by a further `and`.
const MAX_FLATTENED: usize = 64;

impl Terms {
    pub fn not(&mut self, term: Term) -> Term {
        match (self.as_bool(term), self.negated(term)) {
            (Some(holds), _) => self.bool(!holds),
            (_, Some(inner)) => inner,
            _ => self.verbatim(Op::Not, Sort::Bool, &[term]),
        }
    }

    /// `term` if `holds`, else its negation.
    pub fn literal(&mut self, term: Term, holds: bool) -> Term {
        if holds { term } else { self.not(term) }
    }

    /// What `term` is the negation of.
    pub fn negated(&self, term: Term) -> Option<Term> {
        self.matches(term, Op::Not).map(|[inner]| inner)
    }

    /// `term` without a leading negation, and whether it had none.
    pub fn polarity(&self, term: Term) -> (Term, bool) {
        self.negated(term)
            .map_or((term, true), |inner| (inner, false))
    }

    pub fn and(&mut self, a: Term, b: Term) -> Term {
        match (a.min(b), a.max(b)) {
            (Term::FALSE, _) => Term::FALSE,
            (Term::TRUE, other) => other,
            _ => self.and_all([a, b]),
        }
    }

    pub fn or(&mut self, a: Term, b: Term) -> Term {
        match (a.min(b), a.max(b)) {
            (Term::FALSE, other) => other,
            (Term::TRUE, _) => Term::TRUE,
            _ => self.or_all([a, b]),
        }
    }

    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        let refuted = self.not(premise);
        self.or(refuted, conclusion)
    }

    pub fn xor(&mut self, a: Term, b: Term) -> Term {
        let same = self.eq(a, b);
        self.not(same)
    }

    pub fn or_all(&mut self, options: impl IntoIterator<Item = Term>) -> Term {
        let refuted: Operands = options.into_iter().map(|option| self.not(option)).collect();
        let none = self.and_all(refuted);
        self.not(none)
    }

    pub fn and_all(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        let mut all = Operands::new();
        for part in parts {
            match (part, self.op(part), self.operands(part)) {
                (Term::FALSE, ..) => return Term::FALSE,
                (Term::TRUE, ..) => {}
                (_, Op::And, inner) if inner.len() <= MAX_FLATTENED => all.extend_from_slice(inner),
                _ => all.push(part),
            }
        }
        all.sort_unstable();
        all.dedup();
        match all[..] {
            [] => Term::TRUE,
            [only] => only,
            _ => self
                .nested(3, |terms| terms.reduce_conjunction(&all))
                .unwrap_or_else(|| self.verbatim(Op::And, Sort::Bool, &all)),
        }
    }

    /// The operands of a conjunction, nested ones opened up. Anything else is its own conjunct.
    pub fn conjuncts(&self, term: Term) -> Vec<Term> {
        let (mut found, mut pending) = (Vec::new(), vec![term]);
        let mut opened = TermSet::default();
        while let Some(part) = pending.pop() {
            if self.op(part) != Op::And {
                found.extend((part != Term::TRUE).then_some(part));
            } else if opened.insert(part) {
                pending.extend_from_slice(self.operands(part));
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The operands of a conjunction, one level deep.
    pub fn direct_conjuncts(&self, term: Term) -> Operands {
        match self.op(term) {
            Op::And => self.copy_operands(term),
            _ => Operands::from_slice(&[term]),
        }
    }

    /// Simplifies some of the sorted conjuncts with the help of the others; `None` if none gives way.
    fn reduce_conjunction(&mut self, all: &[Term]) -> Option<Term> {
        if let &[a, b] = all
            && let Some(joined) = self.resolve(a, b).or_else(|| self.join_slices(a, b))
        {
            return Some(joined);
        }
        let siblings = Siblings::new(self, all);
        if siblings
            .denied
            .iter()
            .any(|denied| all.binary_search(denied).is_ok())
        {
            return Some(Term::FALSE);
        }
        let mut reduced = Operands::from_slice(all);
        for part in &mut reduced {
            let (atom, holds) = self.polarity(*part);
            if let Some(value) = siblings.compares(self, atom) {
                *part = self.bool(value == holds);
            } else if !holds && self.op(atom) == Op::And {
                *part = siblings.reduce_clause(self, atom).unwrap_or(*part);
            }
        }
        (reduced[..] != *all).then(|| self.and_all(reduced))
    }

    /// `!(p && c) && !(p && !c)` is `!p`.
    fn resolve(&mut self, a: Term, b: Term) -> Option<Term> {
        let (a, b) = (self.negated(a)?, self.negated(b)?);
        let (shared, rest_of_a, rest_of_b) = self.shared_conjuncts(a, b)?;
        (self.not(rest_of_a) == rest_of_b).then(|| self.not(shared))
    }

    /// What two conjunctions have in common, if anything, and the rest of each.
    pub(super) fn shared_conjuncts(&mut self, a: Term, b: Term) -> Option<(Term, Term, Term)> {
        if self.op(a) != Op::And && self.op(b) != Op::And {
            return None;
        }
        let (mut of_a, mut of_b) = (self.direct_conjuncts(a), self.direct_conjuncts(b));
        if of_a.contains(&b) {
            of_b = Operands::from_slice(&[b]);
        } else if of_b.contains(&a) {
            of_a = Operands::from_slice(&[a]);
        }
        let (shared, rest_of_a): (Operands, Operands) = of_a
            .iter()
            .copied()
            .partition(|part| of_b.binary_search(part).is_ok());
        if shared.is_empty() {
            return None;
        }
        of_b.retain(|part| shared.binary_search(part).is_err());
        Some((
            self.and_all(shared),
            self.and_all(rest_of_a),
            self.and_all(of_b),
        ))
    }

    /// Two values that agree on two neighbouring slices agree on their union.
    fn join_slices(&mut self, a: Term, b: Term) -> Option<Term> {
        let slices = |terms: &Self, equation| {
            let (atom, holds) = terms.polarity(equation);
            let [x, y] = terms.matches(atom, Op::Eq).filter(|_| holds)?;
            let op @ Op::Extract { low } = terms.op(x) else {
                return None;
            };
            let ([whole_x], [whole_y]) = (terms.matches(x, op)?, terms.matches(y, op)?);
            Some((low, terms.width(x), terms.ordered(whole_x, whole_y)))
        };
        let (a, b) = (slices(self, a)?, slices(self, b)?);
        let ((low, low_width, wholes), (high, high_width, others)) = (a.min(b), a.max(b));
        if wholes != others || low + low_width != high {
            return None;
        }
        let [x, y] =
            [wholes.0, wholes.1].map(|whole| self.extract(whole, low, low_width + high_width));
        Some(self.eq(x, y))
    }
}

/// What the operands of one conjunction tell of each other.
struct Siblings<'a> {
    asserted: &'a [Term],
    denied: Operands,
    /// For each term that is asserted to equal a constant: the constant, and the first equation to say so.
    fixed: Vec<(Term, u128, Term)>,
}

impl<'a> Siblings<'a> {
    fn new(terms: &Terms, asserted: &'a [Term]) -> Self {
        let mut denied: Operands = asserted
            .iter()
            .filter_map(|&part| terms.negated(part))
            .collect();
        denied.sort_unstable();
        let fixes = |&part| {
            let [subject, value] = terms.matches(part, Op::Eq)?;
            Some((subject, terms.as_bits(value)?, part))
        };
        let mut fixed: Vec<_> = asserted.iter().filter_map(fixes).collect();
        fixed.sort_unstable();
        fixed.dedup_by_key(|entry| entry.0);
        Self {
            asserted,
            denied,
            fixed,
        }
    }

    /// The outcome of comparing a fixed term with a constant.
    fn compares(&self, terms: &Terms, atom: Term) -> Option<bool> {
        if self.fixed.is_empty() {
            return None;
        }
        let op @ (Op::Eq | Op::Ult | Op::Slt) = terms.op(atom) else {
            return None;
        };
        let [subject, bound] = terms.matches(atom, op)?;
        let place = self
            .fixed
            .binary_search_by_key(&subject, |entry| entry.0)
            .ok()?;
        let (_, value, source) = self.fixed[place];
        let bound = terms.as_bits(bound).filter(|_| source != atom)?;
        Some(semantics::binary(op, terms.width(subject), value, bound) == 1)
    }

    fn truth(&self, terms: &Terms, literal: Term) -> Option<bool> {
        let (atom, holds) = terms.polarity(literal);
        let value = if self.asserted.binary_search(&atom).is_ok() {
            true
        } else if self.denied.binary_search(&atom).is_ok() {
            false
        } else {
            self.compares(terms, atom)?
        };
        Some(value == holds)
    }

    /// The negation of `conjunction`, if the siblings settle part of it.
    fn reduce_clause(&self, terms: &mut Terms, conjunction: Term) -> Option<Term> {
        let parts = terms.operands(conjunction);
        if parts.len() > MAX_FLATTENED {
            return None;
        }
        let mut open = Operands::new();
        for &part in parts {
            match self.truth(terms, part) {
                Some(false) => return Some(Term::TRUE),
                Some(true) => {}
                None => open.push(part),
            }
        }
        (open.len() < parts.len()).then(|| {
            let rest = terms.and_all(open);
            terms.not(rest)
        })
    }
}
