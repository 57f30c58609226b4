//! Which objects a symbolic address can point into.
//!
//! An address is the middle of a slot plus a residue. Slots add up and scale as the addresses do,
//! so the two parts can be kept apart through choices, sums and multiples, and the result is exact
//! however the terms were rearranged. Whatever else is met counts as a residue in the null slot.

use std::rc::Rc;

use indexmap::IndexMap;

use crate::exec::value::Value;
use crate::ir::address::{ObjectId, REACH, looks_like_pointer};
use crate::term::{Op, Range, Term, TermMap, Terms};

/// A sum with more combinations of cases than this is not taken apart.
const MAX_COMBINATIONS: usize = 1 << 12;
/// How many nodes [`mentions_pointer`] looks at.
const GLANCE: usize = 32;

/// Where `guard` holds, the address is the middle of `slot` plus `residue`.
#[derive(Clone, Copy)]
pub struct Case {
    pub guard: Term,
    /// `None` when the address is undefined. The residue then holds the undefined term.
    pub slot: Option<ObjectId>,
    pub residue: Term,
}

/// Remembers the cases of every term that it has taken apart.
#[derive(Default)]
pub struct Pointers(TermMap<Rc<[Case]>>);

impl Pointers {
    /// At most one case for each slot. The guards exclude one another and cover everything.
    pub fn cases(&mut self, terms: &mut Terms, address: Term) -> Rc<[Case]> {
        let mut pending = vec![address];
        while let Some(&term) = pending.last() {
            let before = pending.len();
            pending.extend(
                parts(terms, term)
                    .iter()
                    .filter(|part| !self.0.contains_key(part)),
            );
            if pending.len() == before {
                pending.pop();
                if !self.0.contains_key(&term) {
                    let cases = self
                        .combine(terms, term)
                        .unwrap_or_else(|| vec![whole(terms, term)]);
                    self.0.insert(term, cases.into());
                }
            }
        }
        self.0[&address].clone()
    }

    fn combine(&self, terms: &mut Terms, term: Term) -> Option<Vec<Case>> {
        let parts: Vec<_> = parts(terms, term)
            .iter()
            .map(|part| &*self.0[part])
            .collect();
        let (first, rest) = parts.split_first()?;
        let leading = terms.operands(term)[0];
        match terms.op(term) {
            Op::Ite => Some(choose(terms, leading, first, rest[0])),
            Op::Mul => Some(scale(terms, leading, first)),
            _ => rest
                .iter()
                .try_fold(first.to_vec(), |sum, part| add(terms, &sum, part)),
        }
    }
}

/// The one slot that holds all of `range`.
pub fn slot_of(range: Range) -> Option<ObjectId> {
    let first = range.start() as u64;
    let [low, high] = [first, first.wrapping_add(range.span() as u64)].map(ObjectId::at);
    (low == high && range.span() < u128::from(4 * REACH)).then_some(low)
}

/// A quick guess at whether `value` is, or may be, the address of an object.
pub fn mentions_pointer(terms: &Terms, value: Value) -> bool {
    let mut pending = match value {
        Value::Concrete { bits, width: 64 } => return looks_like_pointer(bits as u64),
        Value::Symbolic(term) if terms.width(term) == 64 => vec![term],
        _ => return false,
    };
    for next in 0..GLANCE {
        let Some(&term) = pending.get(next) else {
            break;
        };
        match terms.op(term) {
            Op::Constant if looks_like_pointer(terms.range(term).start() as u64) => return true,
            Op::Ite => pending.extend(&terms.operands(term)[1..]),
            Op::Add => pending.extend(terms.operands(term).iter().take(GLANCE / 4)),
            _ => {}
        }
    }
    false
}

/// The operands to take `term` apart into.
fn parts(terms: &Terms, term: Term) -> &[Term] {
    match (terms.op(term), terms.operands(term)) {
        _ if slot_of(terms.range(term)).is_some() => &[],
        (Op::Add, addends) => addends,
        (Op::Ite, operands) => &operands[1..],
        (Op::Mul, operands @ &[factor, _]) if terms.is_constant(factor) => &operands[1..],
        _ => &[],
    }
}

fn whole(terms: &mut Terms, term: Term) -> Case {
    let slot = slot_of(terms.range(term)).unwrap_or(ObjectId::NULL);
    Case {
        guard: Term::TRUE,
        slot: Some(slot).filter(|_| !matches!(terms.op(term), Op::Undefined(_))),
        residue: terms.offset(term, slot.middle().wrapping_neg().into()),
    }
}

fn choose(terms: &mut Terms, condition: Term, then: &[Case], otherwise: &[Case]) -> Vec<Case> {
    let mut sides: IndexMap<_, [Option<Case>; 2]> = IndexMap::new();
    for (side, cases) in [then, otherwise].into_iter().enumerate() {
        cases
            .iter()
            .for_each(|case| sides.entry(case.slot).or_default()[side] = Some(*case));
    }
    let join = |(slot, [a, b]): (_, [Option<Case>; 2])| {
        let [in_a, in_b] = [a, b].map(|case| case.map_or(Term::FALSE, |case| case.guard));
        let residue = terms.ite(condition, a.or(b)?.residue, b.or(a)?.residue);
        let guard = terms.ite(condition, in_a, in_b);
        Some(Case {
            guard,
            slot,
            residue,
        })
    };
    sides.into_iter().filter_map(join).collect()
}

fn scale(terms: &mut Terms, factor: Term, cases: &[Case]) -> Vec<Case> {
    let by = terms.range(factor).start() as u64;
    let scaled = |case: &Case| Case {
        guard: case.guard,
        slot: case
            .slot
            .map(|slot| ObjectId::at(slot.middle().wrapping_mul(by))),
        residue: terms.mul(factor, case.residue),
    };
    let cases = cases.iter().map(scaled).collect();
    by_slot(terms, cases)
}

fn add(terms: &mut Terms, left: &[Case], right: &[Case]) -> Option<Vec<Case>> {
    if left.len() * right.len() > MAX_COMBINATIONS {
        return None;
    }
    let sum = |(a, b): (&Case, &Case)| Case {
        guard: terms.and(a.guard, b.guard),
        slot: a
            .slot
            .zip(b.slot)
            .map(|(a, b)| ObjectId::at(a.middle().wrapping_add(b.middle()))),
        residue: terms.add(a.residue, b.residue),
    };
    let cases = left
        .iter()
        .flat_map(|a| right.iter().map(move |b| (a, b)))
        .map(sum)
        .collect();
    Some(by_slot(terms, cases))
}

fn by_slot(terms: &mut Terms, cases: Vec<Case>) -> Vec<Case> {
    let mut joined: IndexMap<_, Case> = IndexMap::new();
    for case in cases.into_iter().filter(|case| case.guard != Term::FALSE) {
        let join = |other: &mut Case| {
            other.residue = terms.ite(case.guard, case.residue, other.residue);
            other.guard = terms.or(case.guard, other.guard);
        };
        joined.entry(case.slot).and_modify(join).or_insert(case);
    }
    joined.into_values().collect()
}
