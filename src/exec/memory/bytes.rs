//! The bytes of one object.
//!
//! A symbolic word is never cut up: each of its bytes names the whole term. Reading the word back
//! gives that term, and overwriting a part of it needs no special case.

use std::ops::Range;

use smallvec::SmallVec;

use crate::exec::trie::{Trie, hash};
use crate::exec::value::Value;
use crate::ir::address::looks_like_pointer;
use crate::term::{Term, Terms};

const PAGE: u64 = 32;
type Page = [Byte; PAGE as usize];

/// Some bytes, with room for one scalar at hand.
pub type Scalar = SmallVec<[Byte; 16]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Byte {
    Undefined,
    /// Byte `index` of a store of `size` bytes, or of none if `size` is 0. Merging goes by stores.
    Concrete {
        value: u8,
        index: u8,
        size: u8,
    },
    Part {
        term: Term,
        index: u8,
        size: u8,
    },
}

impl Byte {
    pub const fn loose(value: u8) -> Self {
        Self::Concrete {
            value,
            index: 0,
            size: 0,
        }
    }

    /// The extent of the store that wrote this byte, which is at `offset`.
    pub fn cell(self, offset: u64) -> Option<Range<u64>> {
        let (Self::Concrete { index, size, .. } | Self::Part { index, size, .. }) = self else {
            return None;
        };
        let start = offset.checked_sub(index.into()).filter(|_| size > 0)?;
        Some(start..start + u64::from(size))
    }

    fn same_value(self, other: Self) -> bool {
        match (self, other) {
            (Self::Concrete { value: a, .. }, Self::Concrete { value: b, .. }) => a == b,
            _ => self == other,
        }
    }

    fn is_followed_by(self, next: Self) -> bool {
        match self {
            Self::Undefined => next == self,
            Self::Concrete { .. } => matches!(next, Self::Concrete { .. }),
            Self::Part { term, index, size } => {
                next == Self::Part {
                    term,
                    index: index + 1,
                    size,
                }
            }
        }
    }
}

/// Byte `index` of `value`, whose width is a whole number of bytes.
#[inline]
pub fn byte_of(value: Value, index: u64, size: u64) -> Byte {
    let (index, size) = (index as u8, size as u8);
    match value {
        Value::Concrete { bits, .. } => Byte::Concrete {
            value: (bits >> (8 * index)) as u8,
            index,
            size,
        },
        Value::Symbolic(term) => Byte::Part { term, index, size },
        Value::Undefined { .. } => Byte::Undefined,
    }
}

/// The value of 1 to 16 bytes.
#[inline]
pub fn assemble(terms: &mut Terms, bytes: &[Byte]) -> Value {
    match concrete(bytes) {
        Some(bits) => Value::Concrete {
            bits,
            width: 8 * bytes.len() as u32,
        },
        None => assemble_runs(terms, bytes),
    }
}

#[inline]
fn concrete(bytes: &[Byte]) -> Option<u128> {
    bytes.iter().rev().try_fold(0, |bits, byte| match byte {
        Byte::Concrete { value, .. } => Some(bits << 8 | u128::from(*value)),
        _ => None,
    })
}

fn assemble_runs(terms: &mut Terms, bytes: &[Byte]) -> Value {
    let mut whole = None;
    for run in bytes.chunk_by(|byte, next| byte.is_followed_by(*next)) {
        let width = 8 * run.len() as u32;
        let part = match (run[0], concrete(run)) {
            (Byte::Part { term, index, .. }, _) => {
                let slice = terms.extract(term, 8 * u32::from(index), width);
                Value::of(terms, slice)
            }
            (_, Some(bits)) => Value::new(width, bits),
            (_, None) => Value::Undefined { width },
        };
        whole = Some(whole.map_or(part, |low| part.concat(terms, low)));
    }
    whole.expect("a scalar has bytes")
}

#[derive(Clone)]
pub struct Bytes {
    pages: Trie<Page>,
    /// What has never been written.
    background: Byte,
}

impl Bytes {
    pub fn new(background: Byte) -> Self {
        Self {
            pages: Trie::default(),
            background,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.pages.is_empty()
    }

    pub fn get(&self, offset: u64) -> Byte {
        let page = self.pages.get((offset / PAGE) as u32);
        page.map_or(self.background, |page| page[(offset % PAGE) as usize])
    }

    #[inline]
    pub fn read(&self, terms: &mut Terms, offset: u64, size: u64) -> Value {
        let within = (offset % PAGE) as usize;
        let page = self.pages.get((offset / PAGE) as u32);
        match page.and_then(|page| page.get(within..within + size as usize)) {
            Some(bytes) => assemble(terms, bytes),
            None => assemble(
                terms,
                &(offset..offset + size)
                    .map(|at| self.get(at))
                    .collect::<Scalar>(),
            ),
        }
    }

    #[inline]
    pub fn write(&mut self, offset: u64, size: u64, value: Value) {
        self.put(offset, size, |index| byte_of(value, index, size));
    }

    /// Sets each of `length` bytes from `offset`, given its distance from there.
    #[inline]
    pub fn put(&mut self, offset: u64, length: u64, byte: impl Fn(u64) -> Byte) {
        let (mut done, blank) = (0, self.background);
        while done < length {
            let at = offset + done;
            let page = self
                .pages
                .get_or_insert_with((at / PAGE) as u32, || [blank; PAGE as usize]);
            for slot in page[(at % PAGE) as usize..]
                .iter_mut()
                .take((length - done) as usize)
            {
                *slot = byte(done);
                done += 1;
            }
        }
    }

    pub fn fill(&mut self, range: Range<u64>, byte: Byte) {
        let (first, end) = (range.start.div_ceil(PAGE), range.end / PAGE);
        if first >= end {
            return self.put(range.start, range.end - range.start, |_| byte);
        }
        self.put(range.start, first * PAGE - range.start, |_| byte);
        self.pages
            .fill(first as u32..end as u32, [byte; PAGE as usize]);
        self.put(end * PAGE, range.end - end * PAGE, |_| byte);
    }

    /// A hash of the concrete pointers, or of `ALL` concrete bytes but zeros; 0 if there are none.
    pub fn digest<const ALL: bool>(&self) -> u64 {
        self.pages.digest(|page| {
            let distinctive = |(place, cell): (usize, &[Byte])| {
                let bits = concrete(cell).filter(|&bits| bits != 0)? as u64;
                let is_pointer = || cell[0].cell(0) == Some(0..8) && looks_like_pointer(bits);
                (ALL || is_pointer()).then(|| hash((place, bits)))
            };
            let cells = page.chunks(if ALL { 1 } else { 8 }).enumerate();
            cells.filter_map(distinctive).fold(0, u64::wrapping_add)
        })
    }

    /// Becomes `other` where `choice` holds. Both have `size` bytes and the same background.
    pub fn merge(&mut self, terms: &mut Terms, choice: Value, other: &Self, size: u64) {
        let mut done = 0;
        for key in self.pages.differing_keys(&other.pages) {
            let blank = [self.background; PAGE as usize];
            let [mine, theirs] =
                [&*self, other].map(|bytes| *bytes.pages.get(key).unwrap_or(&blank));
            for (offset, (a, b)) in (u64::from(key) * PAGE..size).zip(mine.into_iter().zip(theirs))
            {
                if offset < done || a.same_value(b) {
                    continue;
                }
                let cell = self.common_cell(other, offset, done..size);
                let length = cell.end - cell.start;
                let [otherwise, then] =
                    [&*self, other].map(|it| it.read(terms, cell.start, length));
                self.write(cell.start, length, choice.select(terms, then, otherwise));
                done = cell.end;
            }
        }
    }

    /// The bytes around `offset` to merge as one value: the smaller of the two stores that wrote it.
    fn common_cell(&self, other: &Self, offset: u64, room: Range<u64>) -> Range<u64> {
        let intact = |bytes: &Self| {
            let cell = bytes.get(offset).cell(offset)?;
            let belongs = |at| bytes.get(at).cell(at).as_ref() == Some(&cell);
            (room.start <= cell.start && cell.end <= room.end && cell.clone().all(belongs))
                .then_some(cell)
        };
        let stored = [self, other].into_iter().filter_map(intact);
        stored
            .min_by_key(|cell| cell.end - cell.start)
            .unwrap_or_else(|| {
                // Bytes from initialisers have no known type, and `int` is the likeliest.
                let word = offset / 4 * 4;
                let is_loose = |at| [self, other].iter().all(|it| it.get(at).cell(at).is_none());
                let fits =
                    room.start <= word && word + 4 <= room.end && (word..word + 4).all(is_loose);
                if fits {
                    word..word + 4
                } else {
                    offset..offset + 1
                }
            })
    }
}
