//! The flat address space. Object `n` owns the slot of 2^36 addresses around `n << 36`, so a pointer
//! that strays from its object by gigabytes still names that object.
//!
//! Object 0 is null. Functions and globals alternate after it, and the executor numbers the rest.

use super::{FunctionId, GlobalId};

const SLOT_BITS: u32 = 36;

/// Objects start this far past the middle of their slot. Few numbers share these bits by chance.
const MARK: u64 = 0x1B << MARK_SHIFT;
const MARK_SHIFT: u32 = 28;

/// A pointer can move this far from its object, either way, and stay in the slot.
pub const REACH: u64 = 1 << (SLOT_BITS - 2);

/// The number of objects whose addresses are positive as signed integers.
pub const OBJECTS: u32 = 1 << (63 - SLOT_BITS);

/// The number of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(pub u32);

impl ObjectId {
    pub const NULL: Self = Self(0);

    /// The object that `address` lies in or near.
    pub const fn at(address: u64) -> Self {
        Self((address.wrapping_add(1 << (SLOT_BITS - 1)) >> SLOT_BITS) as u32)
    }

    /// The middle of the slot. These add up as the numbers of the objects do.
    pub const fn middle(self) -> u64 {
        (self.0 as u64) << SLOT_BITS
    }

    pub const fn start(self) -> u64 {
        self.middle() + MARK
    }
}

/// Whether `bits` are likely a pointer. A wrong guess may cost time, and must never change a result.
pub const fn looks_like_pointer(bits: u64) -> bool {
    let object = ObjectId::at(bits);
    object.0 != 0 && bits.wrapping_sub(object.start()) >> MARK_SHIFT == 0
}

pub const fn of_function(function: FunctionId) -> u64 {
    ObjectId(2 * function.index() as u32 + 1).start()
}

pub const fn of_global(global: GlobalId) -> u64 {
    ObjectId(2 * global.index() as u32 + 2).start()
}

impl super::Program {
    /// The function that starts exactly at `address`.
    pub fn function_at(&self, address: u64) -> Option<FunctionId> {
        let function = FunctionId::new(ObjectId::at(address).0 as usize / 2);
        (function.index() < self.functions.len() && of_function(function) == address)
            .then_some(function)
    }

    /// The global that `object` stands for.
    pub fn global_of(&self, object: ObjectId) -> Option<GlobalId> {
        let global = GlobalId::new((object.0 as usize / 2).checked_sub(1)?);
        (global.index() < self.globals.len() && of_global(global) == object.start())
            .then_some(global)
    }

    /// The first object that is neither a function nor a global.
    pub fn first_free_object(&self) -> ObjectId {
        ObjectId(2 * self.functions.len().max(self.globals.len()) as u32 + 1)
    }
}
