//! One variable or heap block.
//!
//! A store at a symbolic index turns the cells that it could touch into an [`Array`], so that the
//! next costs one node rather than one for each cell. Arrays never overlap one another, and they
//! hide the bytes under them.

use std::cell::RefCell;
use std::ops::Range;

use super::array::{Array, Grid};
use super::bytes::{Byte, Bytes, Scalar, assemble, byte_of};
use super::pointer::mentions_pointer;
use crate::exec::value::Value;
use crate::ir::BinaryOp;
use crate::term::{Term, Terms};

/// After this many concrete stores in a row, an array goes back to being cells.
const MAX_PATCHES: u32 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Global,
    Constant,
    Stack,
    /// The `ordinal`-th block of its size that a run allocates.
    Heap {
        pool: u32,
        ordinal: u32,
    },
}

#[derive(Clone)]
pub struct Object {
    pub size: u64,
    pub storage: Storage,
    /// The runs in which it has been freed.
    pub freed: Term,
    bytes: Bytes,
    arrays: Vec<Array>,
    /// The tables that loads have made of the bytes since the last store.
    tables: RefCell<Vec<Array>>,
}

impl Object {
    pub fn new(size: u64, storage: Storage, background: Byte) -> Self {
        Self {
            size,
            storage,
            freed: Term::FALSE,
            bytes: Bytes::new(background),
            arrays: Vec::new(),
            tables: RefCell::default(),
        }
    }

    pub fn digest<const ALL: bool>(&self) -> u64 {
        self.bytes.digest::<ALL>()
    }

    pub fn is_blank(&self) -> bool {
        self.arrays.is_empty() && self.bytes.is_blank()
    }

    pub fn free_if(&mut self, terms: &mut Terms, condition: Value) {
        let freed = Value::of(terms, self.freed).binary(terms, BinaryOp::Or, condition);
        self.freed = freed.term(terms);
    }

    #[inline]
    pub fn read(&self, terms: &mut Terms, offset: u64, size: u64) -> Value {
        if self.arrays.is_empty() {
            return self.bytes.read(terms, offset, size);
        }
        let bytes = self.bytes(terms, offset..offset + size);
        assemble(terms, &bytes)
    }

    pub fn bytes(&self, terms: &mut Terms, range: Range<u64>) -> Scalar {
        range.map(|offset| self.byte(terms, offset)).collect()
    }

    fn byte(&self, terms: &mut Terms, offset: u64) -> Byte {
        let holder = |array: &Array| Some((*array, array.grid.cell_of(offset)?));
        match self.arrays.iter().find_map(holder) {
            Some((array, (index, within))) => {
                byte_of(element(terms, array, index), within, array.grid.size)
            }
            None => self.bytes.get(offset),
        }
    }

    #[inline]
    pub fn write(&mut self, terms: &mut Terms, offset: u64, size: u64, value: Value) {
        self.tables.get_mut().clear();
        if self.arrays.is_empty() || !self.patch(terms, Grid::single(offset, size), value) {
            self.bytes.write(offset, size, value);
        }
    }

    pub fn put(&mut self, terms: &mut Terms, offset: u64, bytes: &[Byte]) {
        let length = bytes.len() as u64;
        self.clear_for(terms, offset..offset + length);
        self.bytes
            .put(offset, length, |index| bytes[index as usize]);
    }

    pub fn fill(&mut self, terms: &mut Terms, range: Range<u64>, byte: Byte) {
        self.clear_for(terms, range.clone());
        self.bytes.fill(range, byte);
    }

    /// Reads cell `index` of `grid`; `None` if the cells hold pointers, which an array would hide.
    pub fn select(&self, terms: &mut Terms, grid: Grid, index: Term) -> Option<Value> {
        let array = self.array_for(terms, grid)?;
        let index = array.grid.index_of(terms, grid, index);
        let selected = terms.select(array.term, index);
        Some(Value::of(terms, selected))
    }

    /// Writes cell `index` of `grid`, unless pointers are involved.
    pub fn update(
        &mut self,
        terms: &mut Terms,
        grid: Grid,
        index: Term,
        value: Value,
    ) -> Option<()> {
        if mentions_pointer(terms, value) {
            return None;
        }
        let array = self.array_for(terms, grid)?;
        let (index, value) = (array.grid.index_of(terms, grid, index), value.term(terms));
        let term = terms.update(array.term, index, value);
        self.install(terms, array.grid, term);
        Some(())
    }

    /// Becomes `other` where `choice` holds.
    pub fn merge(&mut self, terms: &mut Terms, choice: Value, other: &Self) {
        let condition = choice.term(terms);
        self.freed = terms.ite(condition, other.freed, self.freed);
        let mut other = other.clone();
        self.match_arrays(terms, &mut other);
        other.match_arrays(terms, self);
        for theirs in &other.arrays {
            let mine = self
                .arrays
                .iter_mut()
                .find(|array| array.grid == theirs.grid);
            let mine = mine.expect("the arrays were matched");
            mine.term = terms.ite(condition, theirs.term, mine.term);
        }
        self.tables.get_mut().clear();
        self.bytes.merge(terms, choice, &other.bytes, self.size);
    }

    /// Gives `other` an array for each of this object's, or else turns that back into cells.
    fn match_arrays(&mut self, terms: &mut Terms, other: &mut Self) {
        for Array { grid, .. } in self.arrays.clone() {
            if other.arrays.iter().any(|array| array.grid == grid) {
                continue;
            }
            let clashes = other.arrays.iter().any(|array| array.grid.overlaps(grid));
            match (!clashes).then(|| other.table(terms, grid)).flatten() {
                Some(table) => other.install(terms, grid, table),
                None => self.dissolve(terms, |array| array.grid == grid),
            }
        }
    }

    fn array_for(&self, terms: &mut Terms, grid: Grid) -> Option<Array> {
        if let Some(array) = self.arrays.iter().find(|array| array.grid.contains(grid)) {
            return Some(*array);
        }
        Some(Array {
            grid,
            term: self.table(terms, grid)?,
            patches: 0,
        })
    }

    fn table(&self, terms: &mut Terms, grid: Grid) -> Option<Term> {
        if let Some(table) = self.tables.borrow().iter().find(|table| table.grid == grid) {
            return Some(table.term);
        }
        let cell = |offset| {
            let value = self.read(terms, offset, grid.size);
            (!mentions_pointer(terms, value)).then(|| value.term(terms))
        };
        let cells: Vec<_> = grid.offsets().map(cell).collect::<Option<_>>()?;
        let term = terms.table(&cells);
        self.tables.borrow_mut().push(Array {
            grid,
            term,
            patches: 0,
        });
        Some(term)
    }

    fn install(&mut self, terms: &mut Terms, grid: Grid, term: Term) {
        self.tables.get_mut().clear();
        self.arrays.retain(|array| !grid.contains(array.grid));
        self.dissolve(terms, |array| array.grid.overlaps(grid));
        self.arrays.push(Array {
            grid,
            term,
            patches: 0,
        });
    }

    /// Stores into the array that has `cell`, if any. Otherwise leaves the cell to the bytes.
    fn patch(&mut self, terms: &mut Terms, cell: Grid, value: Value) -> bool {
        let holder = self
            .arrays
            .iter_mut()
            .find(|array| array.grid.contains(cell));
        let holder =
            holder.filter(|array| array.patches < MAX_PATCHES && !mentions_pointer(terms, value));
        let Some(array) = holder else {
            self.dissolve(terms, |array| array.grid.overlaps(cell));
            return false;
        };
        let index = terms.bits(
            64,
            ((cell.start - array.grid.start) / array.grid.stride).into(),
        );
        let value = value.term(terms);
        array.term = terms.update(array.term, index, value);
        array.patches += 1;
        true
    }

    /// Takes the arrays off bytes that are about to be overwritten.
    fn clear_for(&mut self, terms: &mut Terms, range: Range<u64>) {
        self.tables.get_mut().clear();
        let covered = |cells: Range<u64>| range.start <= cells.start && cells.end <= range.end;
        self.arrays.retain(|array| !covered(array.grid.extent()));
        if !range.is_empty() {
            let written = Grid::single(range.start, range.end - range.start);
            self.dissolve(terms, |array| array.grid.overlaps(written));
        }
    }

    /// Turns arrays back into cells.
    fn dissolve(&mut self, terms: &mut Terms, which: impl Fn(&Array) -> bool) {
        for array in self.arrays.extract_if(.., |array| which(array)) {
            for (index, offset) in (0..).zip(array.grid.offsets()) {
                self.bytes
                    .write(offset, array.grid.size, element(terms, array, index));
            }
        }
    }
}

fn element(terms: &mut Terms, array: Array, index: u64) -> Value {
    let index = terms.bits(64, index.into());
    let selected = terms.select(array.term, index);
    Value::of(terms, selected)
}
