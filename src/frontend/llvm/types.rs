//! Types, and their sizes on the target.

use std::marker::PhantomData;

use llvm_sys::LLVMTypeKind::{LLVMArrayTypeKind, LLVMStructTypeKind, LLVMVectorTypeKind};
use llvm_sys::core::*;
use llvm_sys::prelude::*;
use llvm_sys::target::*;

use super::{Context, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Type<'c> {
    pub(super) raw: LLVMTypeRef,
    context: PhantomData<&'c Context>,
}

impl Context {
    /// An operand that can stand wherever metadata does.
    pub fn blank_metadata(&self) -> Value<'_> {
        let text = unsafe { LLVMMDStringInContext2(self.raw, c"".as_ptr(), 0) };
        Value::new(unsafe { LLVMMetadataAsValue(self.raw, text) })
    }

    pub fn void(&self) -> Type<'_> {
        Type::new(unsafe { LLVMVoidTypeInContext(self.raw) })
    }

    pub fn integer(&self, width: u32) -> Type<'_> {
        Type::new(unsafe { LLVMIntTypeInContext(self.raw, width) })
    }

    pub fn pointer(&self) -> Type<'_> {
        Type::new(unsafe { LLVMPointerTypeInContext(self.raw, 0) })
    }

    /// IEEE formats by their width, and x87 at 80 bits.
    pub fn float(&self, width: u32) -> Type<'_> {
        let format = match width {
            16 => LLVMHalfTypeInContext,
            32 => LLVMFloatTypeInContext,
            64 => LLVMDoubleTypeInContext,
            80 => LLVMX86FP80TypeInContext,
            _ => LLVMFP128TypeInContext,
        };
        Type::new(unsafe { format(self.raw) })
    }

    pub fn structure(&self, fields: &[Type<'_>], packed: bool) -> Type<'_> {
        let (start, count) = (fields.as_ptr().cast_mut().cast(), fields.len() as u32);
        Type::new(unsafe { LLVMStructTypeInContext(self.raw, start, count, packed.into()) })
    }
}

impl<'c> Type<'c> {
    pub(super) fn new(raw: LLVMTypeRef) -> Self {
        let context = PhantomData;
        Self { raw, context }
    }

    pub fn array(self, length: u64) -> Self {
        Self::new(unsafe { LLVMArrayType2(self.raw, length) })
    }

    pub fn vector(self, lanes: u32) -> Self {
        Self::new(unsafe { LLVMVectorType(self.raw, lanes) })
    }

    /// The type of a function that returns `self`.
    pub fn function(self, parameters: &[Self]) -> Self {
        let start = parameters.as_ptr().cast_mut().cast();
        Self::new(unsafe { LLVMFunctionType(self.raw, start, parameters.len() as u32, 0) })
    }

    pub fn zero(self) -> Value<'c> {
        Value::new(unsafe { LLVMConstNull(self.raw) })
    }

    pub fn poison(self) -> Value<'c> {
        Value::new(unsafe { LLVMGetPoison(self.raw) })
    }

    pub fn is_sized(self) -> bool {
        unsafe { LLVMTypeIsSized(self.raw) != 0 }
    }

    pub fn is_struct(self) -> bool {
        unsafe { LLVMGetTypeKind(self.raw) == LLVMStructTypeKind }
    }

    pub fn is_vector(self) -> bool {
        unsafe { LLVMGetTypeKind(self.raw) == LLVMVectorTypeKind }
    }

    /// The number of fields, elements or lanes. `None` for a scalar.
    pub fn length(self) -> Option<u64> {
        unsafe {
            match LLVMGetTypeKind(self.raw) {
                LLVMStructTypeKind => Some(LLVMCountStructElementTypes(self.raw).into()),
                LLVMArrayTypeKind => Some(LLVMGetArrayLength2(self.raw)),
                LLVMVectorTypeKind => Some(LLVMGetVectorSize(self.raw).into()),
                _ => None,
            }
        }
    }

    /// A field, element or lane.
    pub fn member(self, index: i64) -> Self {
        Self::new(match self.is_struct() {
            true => unsafe { LLVMStructGetTypeAtIndex(self.raw, index as u32) },
            false => unsafe { LLVMGetElementType(self.raw) },
        })
    }
}

/// A module's data layout. Only sized types may be measured.
#[derive(Clone, Copy)]
pub struct Layout<'m> {
    raw: LLVMTargetDataRef,
    module: PhantomData<&'m ()>,
}

impl Layout<'_> {
    pub(super) fn new(raw: LLVMTargetDataRef) -> Self {
        let module = PhantomData;
        Self { raw, module }
    }

    /// The distance between neighbours in an array, in bytes.
    pub fn size(self, of: Type<'_>) -> u64 {
        unsafe { LLVMABISizeOfType(self.raw, of.raw) }
    }

    pub fn bits(self, of: Type<'_>) -> u64 {
        unsafe { LLVMSizeOfTypeInBits(self.raw, of.raw) }
    }

    /// Where a member starts, in bytes. In an array, `index` may be any number.
    pub fn offset(self, within: Type<'_>, index: i64) -> i64 {
        match within.is_struct() {
            true => unsafe { LLVMOffsetOfElement(self.raw, within.raw, index as u32) as i64 },
            false => (self.size(within.member(0)) as i64).wrapping_mul(index),
        }
    }

    pub fn is_little_endian(self) -> bool {
        unsafe { LLVMByteOrder(self.raw) == LLVMByteOrdering::LLVMLittleEndian }
    }
}
