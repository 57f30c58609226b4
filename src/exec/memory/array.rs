//! Evenly spaced cells of an object, seen as one array term.

use std::ops::Range;

use crate::term::{Term, Terms};

/// `count` cells of `size` bytes, `stride` apart: a row of a matrix, or one field of many structs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    pub start: u64,
    pub stride: u64,
    pub count: u64,
    pub size: u64,
}

impl Grid {
    pub fn single(start: u64, size: u64) -> Self {
        Self {
            start,
            stride: size,
            count: 1,
            size,
        }
    }

    pub fn offsets(self) -> impl Iterator<Item = u64> {
        (0..self.count).map(move |index| self.start + index * self.stride)
    }

    pub fn extent(self) -> Range<u64> {
        self.start..self.start + (self.count - 1) * self.stride + self.size
    }

    /// The cell that holds the byte at `offset`, and the byte's place in it.
    pub fn cell_of(self, offset: u64) -> Option<(u64, u64)> {
        let distance = offset.checked_sub(self.start)?;
        let (index, within) = (distance / self.stride, distance % self.stride);
        (index < self.count && within < self.size).then_some((index, within))
    }

    /// Whether the two may share a byte.
    pub fn overlaps(self, other: Self) -> bool {
        let (mine, theirs) = (self.extent(), other.extent());
        let (wide, narrow) = if self.count >= other.count {
            (self, other)
        } else {
            (other, self)
        };
        let gap =
            (narrow.start % wide.stride + wide.stride - wide.start % wide.stride) % wide.stride;
        let interleaved = (narrow.count == 1 || narrow.stride.is_multiple_of(wide.stride))
            && wide.size <= gap
            && gap + narrow.size <= wide.stride;
        mine.start < theirs.end && theirs.start < mine.end && !interleaved
    }

    pub fn contains(self, part: Self) -> bool {
        let starts_cell = |offset| matches!(self.cell_of(offset), Some((_, 0)));
        part.size == self.size
            && (part.count == 1 || part.stride.is_multiple_of(self.stride))
            && starts_cell(part.start)
            && starts_cell(part.extent().end - part.size)
    }

    /// Which of these cells is cell `index` of `part`, a grid that this one contains.
    pub fn index_of(self, terms: &mut Terms, part: Self, index: Term) -> Term {
        let step = terms.bits(64, (part.stride / self.stride).into());
        let scaled = terms.mul(step, index);
        terms.offset(scaled, ((part.start - self.start) / self.stride).into())
    }
}

/// The contents of a grid.
#[derive(Clone, Copy)]
pub struct Array {
    pub grid: Grid,
    pub term: Term,
    /// Stores at a concrete index since the last one at a symbolic index.
    pub patches: u32,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn small_grids() -> Vec<Grid> {
        let mut random = fastrand::Rng::with_seed(3);
        let grid = |_| {
            let size = random.u64(1..4);
            Grid {
                start: random.u64(..8),
                stride: size + random.u64(..5),
                count: random.u64(1..5),
                size,
            }
        };
        (0..200).map(grid).collect()
    }

    #[test]
    fn grids_that_share_a_byte_overlap() {
        let grids = small_grids();
        for (a, b) in grids
            .iter()
            .flat_map(|&a| grids.iter().map(move |&b| (a, b)))
        {
            let shares = a
                .extent()
                .any(|at| a.cell_of(at).is_some() && b.cell_of(at).is_some());
            assert!(a.overlaps(b) || !shares, "{a:?} {b:?}");
            let has_all =
                a.size == b.size && b.offsets().all(|at| a.offsets().any(|own| own == at));
            assert_eq!(a.contains(b), has_all, "{a:?} {b:?}");
        }
    }

    #[test]
    fn two_fields_of_an_array_of_structs_do_not_overlap() {
        let field = |start| Grid {
            start,
            stride: 8,
            count: 10,
            size: 4,
        };
        assert!(!field(0).overlaps(field(4)));
    }
}
