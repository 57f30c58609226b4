//! What is known at some point: conditions that hold, and the bounds that follow from them.
//!
//! A term simplified under facts equals the original only where the facts hold.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::semantics::sign_bit;
use super::{Linear, Op, Range, Rewrite, Sort, Term, TermMap, TermSet, Terms};

/// How far into a term a quick simplification looks, in levels and in nodes.
const QUICK_DEPTH: usize = 16;
const QUICK_NODES: usize = 1024;
/// How many known inequalities to follow in search of a chain.
const MAX_CHAIN_STEPS: usize = 256;

type Persistent<K, V> = rpds::HashTrieMap<K, V, archery::RcK, FxBuildHasher>;

/// A set of conditions. Cloning takes constant time.
#[derive(Clone)]
pub struct Facts {
    /// Truth values count as ranges of one bit.
    bounds: Persistent<Term, Range>,
    /// For an order (`Ult` or `Slt`) and a term: the terms known to be no smaller, and whether strictly.
    above: Persistent<(Op, Term), rpds::List<(Term, bool)>>,
    /// No older term can mention a fact.
    oldest: Option<Term>,
    /// Shared among clones until one of them learns more.
    memo: Rc<RefCell<Memo>>,
}

#[derive(Default)]
struct Memo {
    simplified: TermMap<Term>,
    /// By simplified term.
    ranges: TermMap<Range>,
}

impl Default for Facts {
    fn default() -> Self {
        Self::new()
    }
}

impl Facts {
    pub fn new() -> Self {
        Self {
            bounds: Persistent::new_with_hasher_and_ptr_kind(FxBuildHasher),
            above: Persistent::new_with_hasher_and_ptr_kind(FxBuildHasher),
            oldest: None,
            memo: Rc::default(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.oldest.is_none()
    }

    pub fn assume(&mut self, terms: &mut Terms, condition: Term) {
        let mut pending = vec![condition];
        while let Some(literal) = pending.pop() {
            let (atom, holds) = terms.polarity(literal);
            if !self.restrict(terms, atom, Range::exactly(1, holds.into())) {
                continue;
            }
            match (terms.op(atom), terms.operands(atom)) {
                (Op::And, parts) if holds => pending.extend_from_slice(parts),
                (op @ (Op::Eq | Op::Ult | Op::Slt), &[a, b])
                    if matches!(terms.sort(a), Sort::Bits(_)) =>
                {
                    self.learn_comparison(terms, op, [a, b], holds);
                }
                _ => {}
            }
        }
        self.memo = Rc::default();
    }

    /// Simplifies the top of `term`, in bounded time.
    pub fn simplify(&self, terms: &mut Terms, term: Term) -> Term {
        self.run(terms, term, &mut self.memo.borrow_mut(), Some(QUICK_NODES))
    }

    /// Simplifies all of `roots`, the operands of their draws too. The results must not be mixed
    /// with other terms that hold those draws.
    pub fn simplify_fully(&self, terms: &mut Terms, roots: &[Term]) -> Vec<Term> {
        let mut memo = Memo::default();
        roots
            .iter()
            .map(|&root| self.run(terms, root, &mut memo, None))
            .collect()
    }

    pub fn decide(&self, terms: &mut Terms, condition: Term) -> Option<bool> {
        let simplified = self.simplify(terms, condition);
        terms.as_bool(simplified)
    }

    pub fn range(&self, terms: &mut Terms, term: Term) -> Range {
        let simplified = self.simplify(terms, term);
        let range = self.memo.borrow().ranges.get(&simplified).copied();
        self.narrow(terms, term, range.unwrap_or(terms.range(simplified)))
    }

    fn run(&self, terms: &mut Terms, term: Term, memo: &mut Memo, fuel: Option<usize>) -> Term {
        let mut pass = Simplifier {
            facts: self,
            ranges: &mut memo.ranges,
            fuel,
        };
        terms.rewrite(term, &mut memo.simplified, &mut pass)
    }

    /// What is left of `range`, given the bounds on this very term.
    fn narrow(&self, terms: &Terms, term: Term, range: Range) -> Range {
        let both = |range: Range, known| range.intersection(known).unwrap_or(known);
        let range = both(range, terms.range(term));
        self.bounds
            .get(&term)
            .map_or(range, |&known| both(range, known))
    }

    /// Records that `term` lies in `range`; false if that was known.
    fn restrict(&mut self, terms: &Terms, term: Term, range: Range) -> bool {
        let known = self.narrow(terms, term, terms.range(term));
        // Contradictory facts hold nowhere, so keeping the old bound is as right as any.
        let Some(narrower) = known
            .intersection(range)
            .filter(|new| new.span() < known.span())
        else {
            return false;
        };
        self.bounds.insert_mut(term, narrower);
        self.note(term);
        true
    }

    fn note(&mut self, term: Term) {
        self.oldest = Some(self.oldest.map_or(term, |oldest| oldest.min(term)));
    }

    fn learn_comparison(&mut self, terms: &mut Terms, op: Op, [a, b]: [Term; 2], holds: bool) {
        if op == Op::Eq && !holds && !terms.is_constant(b) {
            return;
        }
        let (of_a, of_b) = (self.range(terms, a), self.range(terms, b));
        let (for_a, for_b) = match (op, holds) {
            (Op::Eq, true) => (Some(of_b), Some(of_a)),
            (Op::Eq, false) => (of_b.complement().filter(|_| of_b.span() == 0), None),
            (_, true) => ordered_ranges(op, terms.width(a), of_a, of_b, 1),
            (_, false) => {
                let (for_b, for_a) = ordered_ranges(op, terms.width(a), of_b, of_a, 0);
                (for_a, for_b)
            }
        };
        for (term, range) in [(a, for_a), (b, for_b)] {
            range
                .into_iter()
                .for_each(|range| self.restrict_through(terms, term, range));
        }
        if op != Op::Eq && !terms.is_constant(b) {
            let (lower, upper) = if holds { (a, b) } else { (b, a) };
            let known = self.above.get(&(op, lower)).cloned().unwrap_or_default();
            self.above
                .insert_mut((op, lower), known.push_front((upper, holds)));
            self.note(a.min(b));
        }
    }

    /// Restricts `term`, and what it is an offset or an extension of.
    fn restrict_through(&mut self, terms: &mut Terms, mut term: Term, mut range: Range) {
        while self.restrict(terms, term, range) {
            range = self.narrow(terms, term, range);
            (term, range) = match (terms.op(term), terms.operands(term)) {
                (Op::ZeroExtend | Op::SignExtend, &[inner]) => (
                    inner,
                    Range::new(terms.width(inner), range.start(), range.span()),
                ),
                _ => match without_offset(terms, term) {
                    Some((inner, offset)) => (inner, range.shifted(offset.wrapping_neg())),
                    None => return,
                },
            };
        }
    }

    /// Whether known inequalities lead up from `from` to `to`, and if so whether strictly.
    fn chain(&self, order: Op, from: Term, to: Term) -> Option<bool> {
        let (mut pending, mut seen) = (vec![(from, false)], TermSet::default());
        let mut found = None;
        while let Some((term, strict)) = pending.pop().filter(|_| seen.len() < MAX_CHAIN_STEPS) {
            for &(upper, step) in self.above.get(&(order, term)).into_iter().flatten() {
                if upper == to && (strict || step) {
                    return Some(true);
                } else if upper == to {
                    found = Some(false);
                } else if seen.insert(upper) {
                    pending.push((upper, strict || step));
                }
            }
        }
        found
    }

    fn follows_from_order(&self, terms: &Terms, atom: Term) -> Option<bool> {
        let (op, &[a, b]) = (terms.op(atom), terms.operands(atom)) else {
            return None;
        };
        let apart =
            |order| self.chain(order, a, b) == Some(true) || self.chain(order, b, a) == Some(true);
        match op {
            _ if self.above.is_empty() || terms.is_constant(b) => None,
            Op::Eq => (apart(Op::Ult) || apart(Op::Slt)).then_some(false),
            Op::Ult | Op::Slt if self.chain(op, a, b) == Some(true) => Some(true),
            Op::Ult | Op::Slt => self.chain(op, b, a).map(|_| false),
            _ => None,
        }
    }
}

/// The ranges left to two values, given that the second exceeds the first by at least `gap`.
fn ordered_ranges(
    op: Op,
    width: u32,
    lower: Range,
    upper: Range,
    gap: u128,
) -> (Option<Range>, Option<Range>) {
    let bias = if op == Op::Slt { sign_bit(width) } else { 0 };
    let (least, greatest) = (
        lower.shifted(bias).unsigned().0,
        upper.shifted(bias).unsigned().1,
    );
    let between = |first: u128, last: u128| {
        (first <= last).then(|| Range::between(width, first, last).shifted(bias))
    };
    (
        greatest
            .checked_sub(gap)
            .and_then(|last| between(least, last)),
        least
            .checked_add(gap)
            .and_then(|first| between(first, greatest)),
    )
}

/// A sum without its constant, and the constant.
fn without_offset(terms: &mut Terms, term: Term) -> Option<(Term, u128)> {
    let offset = terms.as_bits(
        *terms
            .operands(term)
            .first()
            .filter(|_| terms.op(term) == Op::Add)?,
    )?;
    let rest = Linear {
        constant: 0,
        ..Linear::opened(terms, term)
    };
    Some((rest.build(terms), offset))
}

struct Simplifier<'a> {
    facts: &'a Facts,
    ranges: &'a mut TermMap<Range>,
    /// Nodes left to visit; `None` for no limit.
    fuel: Option<usize>,
}

impl Simplifier<'_> {
    /// Records the range of a result, which becomes a constant if that leaves one value.
    fn settle(&mut self, terms: &mut Terms, term: Term, range: Range) -> Term {
        if !matches!(terms.sort(term), Sort::Bool | Sort::Bits(_)) {
            return term;
        }
        let known = range
            .single()
            .or_else(|| self.facts.follows_from_order(terms, term).map(u128::from));
        if let Some(value) = known {
            return terms.constant_like(term, value);
        } else if range != terms.range(term) {
            self.ranges.insert(term, range);
        }
        term
    }

    fn known_range(&self, terms: &mut Terms, term: Term) -> Range {
        let own = self.facts.narrow(terms, term, terms.range(term));
        let Some((rest, offset)) = self.fuel.and_then(|_| without_offset(terms, term)) else {
            return own;
        };
        let shifted = self
            .facts
            .narrow(terms, rest, terms.range(rest))
            .shifted(offset);
        own.intersection(shifted).unwrap_or(own)
    }
}

impl Rewrite for Simplifier<'_> {
    fn before(&mut self, terms: &mut Terms, term: Term, depth: usize) -> Option<Term> {
        if terms.is_constant(term) || self.facts.oldest.is_none_or(|oldest| term < oldest) {
            return Some(term);
        }
        let range = self.known_range(terms, term);
        let is_array = matches!(terms.sort(term), Sort::Array(_));
        // A draw must look the same wherever it occurs, so facts about one path stay out of it.
        let opaque = self.fuel.is_some_and(|fuel| {
            fuel == 0 || depth >= QUICK_DEPTH || is_array || terms.op(term).is_draw()
        });
        self.fuel = self.fuel.map(|fuel| fuel.saturating_sub(1));
        (opaque || (range.span() == 0 && !is_array)).then(|| self.settle(terms, term, range))
    }

    fn after(&mut self, terms: &mut Terms, term: Term, operands: &[Term]) -> Term {
        let of_operand = |operand| {
            self.ranges
                .get(&operand)
                .copied()
                .unwrap_or(terms.range(operand))
        };
        let derived = terms.range_of(terms.op(term), terms.sort(term), operands, of_operand);
        let rebuilt = terms.rebuild(term, operands);
        let (atom, holds) = terms.polarity(rebuilt);
        let of_result = self.known_range(terms, atom).shifted((!holds).into());
        let range = [self.known_range(terms, term), of_result]
            .into_iter()
            .fold(derived, |range, other| {
                range.intersection(other).unwrap_or(other)
            });
        self.settle(terms, rebuilt, range)
    }
}
