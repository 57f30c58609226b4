//! A wide draw that is only compared with a few functions of the inputs. These cut its range into
//! intervals, whose lengths are terms.

use smallvec::smallvec;

use super::expansion::chance_of_each;
use super::plan::{Plan, Planner};
use super::shape::Shape;
use crate::term::{Op, Term, Terms};

/// A draw with fewer values is as cheap to list.
const MIN_SPAN: u128 = 32;
/// Each comparison may triple the cases.
const MAX_COMPARISONS: usize = 5;

/// A comparison of `draw` with `threshold`, a real with a whole value.
struct Cut {
    place: usize,
    threshold: Term,
    /// Whether it holds with the draw below, at and above the threshold.
    holds: [bool; 3],
}

/// The outcome of each comparison so far, and the values `start..end` of the draw that give it.
#[derive(Clone)]
struct Piece {
    outcomes: Vec<u128>,
    start: Term,
    end: Term,
}

impl Planner<'_> {
    pub(super) fn by_thresholds(&mut self, shape: &Shape, place: usize) -> Option<Plan> {
        let (terms, draw) = (&mut *self.terms, shape.nodes[place].term);
        if terms.range(draw).span() < MIN_SPAN {
            return None;
        }
        let cuts = cuts(terms, shape, place)?;
        let is_symbolic = cuts
            .iter()
            .any(|cut| terms.depends_on_inputs(shape.nodes[cut.place].term));
        if !is_symbolic {
            return None;
        }
        let (zero, one, greatest) = (
            terms.real_zero(),
            terms.real_one(),
            terms.unsigned_real(terms.operands(draw)[0]),
        );
        let mut pieces = vec![Piece {
            outcomes: Vec::new(),
            start: zero,
            end: terms.add(greatest, one),
        }];
        for cut in &cuts {
            pieces = pieces
                .iter()
                .flat_map(|piece| divide(terms, piece, cut))
                .collect();
        }
        let chance = chance_of_each(terms, draw);
        let mut substitution =
            shape.substitution(&cuts.iter().map(|cut| cut.place).collect::<Vec<_>>());
        let product = |piece: Piece| {
            let (inhabited, length) = (
                terms.less(piece.start, piece.end),
                terms.sub(piece.end, piece.start),
            );
            smallvec![
                inhabited,
                length,
                chance,
                substitution.apply(terms, &piece.outcomes, self.work)
            ]
        };
        Some(Plan::Sum(pieces.into_iter().map(product).collect()))
    }
}

fn divide(terms: &mut Terms, piece: &Piece, cut: &Cut) -> Vec<Piece> {
    let one = terms.real_one();
    let borders = [
        piece.start,
        cut.threshold,
        terms.add(cut.threshold, one),
        piece.end,
    ];
    let (mut pieces, mut from) = (Vec::new(), 0);
    for run in cut.holds.chunk_by(|a, b| a == b) {
        let (start, end) = (borders[from], borders[from + run.len()]);
        from += run.len();
        let (later, earlier) = (terms.less(piece.start, start), terms.less(end, piece.end));
        pieces.push(Piece {
            outcomes: [&piece.outcomes[..], &[run[0].into()]].concat(),
            start: terms.ite(later, start, piece.start),
            end: terms.ite(earlier, end, piece.end),
        });
    }
    pieces
}

/// Every use of the draw at `place`, if all are comparisons with terms that are free of draws.
fn cuts(terms: &mut Terms, shape: &Shape, place: usize) -> Option<Vec<Cut>> {
    let mut cuts = Vec::new();
    // Nodes that equal the draw plus a constant, modulo their width.
    let mut shifted = vec![(place, 0u128)];
    while let Some((below, offset)) = shifted.pop() {
        let term = shape.nodes[below].term;
        for &parent in &shape.nodes[below].parents {
            let (parent, place) = (shape.nodes[parent as usize].term, parent as usize);
            match (terms.op(parent), terms.operands(parent)) {
                (Op::ZeroExtend, _) if offset == 0 => shifted.push((place, 0)),
                (Op::Add, &[constant, _]) if offset == 0 => {
                    shifted.push((place, terms.as_bits(constant)?))
                }
                (op @ (Op::Eq | Op::Ult | Op::Slt), &[a, b]) if cuts.len() < MAX_COMPARISONS => {
                    let other = if a == term { b } else { a };
                    let span = terms.range(shape.nodes[below].term).span();
                    let threshold = threshold(terms, op == Op::Slt, other, offset, span)?;
                    let holds = [
                        op != Op::Eq && a == term,
                        op == Op::Eq,
                        op != Op::Eq && b == term,
                    ];
                    cuts.push(Cut {
                        place,
                        threshold,
                        holds,
                    });
                }
                _ => return None,
            }
        }
    }
    Some(cuts)
}

/// The value of the draw at which `offset + draw` reaches `other`, unless that sum can wrap.
fn threshold(
    terms: &mut Terms,
    signed: bool,
    other: Term,
    offset: u128,
    span: u128,
) -> Option<Term> {
    let width = terms.width(other);
    let bias = if signed { 1 << (width - 1) } else { 0 };
    let start = offset ^ bias;
    if terms.depends_on_draws(other) || start.checked_add(span)? > crate::term::mask(width) {
        return None;
    }
    let value = if signed {
        terms.signed_real(other)
    } else {
        terms.unsigned_real(other)
    };
    let start = terms.integer(num_bigint::BigInt::from(start) - bias);
    Some(terms.sub(value, start))
}
