//! The flat address space. Object `n` starts at `n << 36` and owns the 2^35 addresses on either side
//! of its start, so a pointer that strays from its object still names that object.
//!
//! Object 0 is null. Functions and globals alternate after it, and the executor numbers the rest.

use super::{FunctionId, GlobalId};

const SLOT_BITS: u32 = 36;

/// How far a pointer can stray from the start of its object before it would name another.
pub const REACH: u64 = 1 << (SLOT_BITS - 1);

/// The number of objects whose addresses are positive as signed integers.
pub const OBJECTS: u32 = 1 << (63 - SLOT_BITS);

/// The number of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(pub u32);

impl ObjectId {
    pub const NULL: Self = Self(0);

    /// The object that `address` lies in or near.
    pub const fn at(address: u64) -> Self {
        Self((address.wrapping_add(REACH) >> SLOT_BITS) as u32)
    }

    pub const fn start(self) -> u64 {
        (self.0 as u64) << SLOT_BITS
    }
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
