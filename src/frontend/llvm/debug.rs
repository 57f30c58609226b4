//! Source lines, from debug information.

use std::ffi::c_char;
use std::iter::successors;
use std::marker::PhantomData;
use std::ptr::null_mut;

use llvm_sys::core::*;
use llvm_sys::debuginfo::*;
use llvm_sys::prelude::*;

use super::{Context, Value, borrowed};

/// Positions among the operands of a scope's metadata node.
const ENCLOSING_SCOPE: usize = 1;
const SUBPROGRAM_NAME: usize = 2;

/// Damaged scopes may form a ring.
const MAX_NESTED_SCOPES: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DebugLocation<'c> {
    raw: LLVMMetadataRef,
    context: PhantomData<&'c Context>,
}

impl<'c> Value<'c> {
    /// Of an instruction.
    pub fn debug_location(self) -> Option<DebugLocation<'c>> {
        DebugLocation::present(unsafe { LLVMInstructionGetDebugLoc(self.raw) })
    }
}

impl DebugLocation<'_> {
    fn present(raw: LLVMMetadataRef) -> Option<Self> {
        let context = PhantomData;
        (!raw.is_null()).then_some(Self { raw, context })
    }

    /// 0 for code that the compiler made up.
    pub fn line(self) -> u32 {
        unsafe { LLVMDILocationGetLine(self.raw) }
    }

    pub fn column(self) -> u32 {
        unsafe { LLVMDILocationGetColumn(self.raw) }
    }

    pub fn inlined_at(self) -> Option<Self> {
        Self::present(unsafe { LLVMDILocationGetInlinedAt(self.raw) })
    }

    /// The compiler's working folder, and the file's name as it was given there.
    pub fn file(self) -> Option<(String, String)> {
        let file = unsafe { LLVMDIScopeGetFile(LLVMDILocationGetScope(self.raw)) };
        // The verifier lets a block name any node as its file.
        is_a(file, LLVMMetadataKind::LLVMDIFileMetadataKind).then(|| {
            let folder = text(file, LLVMDIFileGetDirectory);
            (folder, text(file, LLVMDIFileGetFilename))
        })
    }

    /// The unqualified name of the function that the line was written in.
    pub fn function_name(self, context: &Context) -> Option<String> {
        let is_function = |&scope: &LLVMValueRef| {
            is_a(
                unsafe { LLVMValueAsMetadata(scope) },
                LLVMMetadataKind::LLVMDISubprogramMetadataKind,
            )
        };
        let innermost =
            unsafe { LLVMMetadataAsValue(context.raw, LLVMDILocationGetScope(self.raw)) };
        let scopes = successors(Some(innermost), |&scope| unsafe {
            node_operand(scope, ENCLOSING_SCOPE)
        });
        let function = scopes.take(MAX_NESTED_SCOPES).find(is_function)?;
        Some(text(
            unsafe { node_operand(function, SUBPROGRAM_NAME)? },
            LLVMGetMDString,
        ))
    }
}

fn is_a(node: LLVMMetadataRef, kind: LLVMMetadataKind) -> bool {
    !node.is_null() && unsafe { LLVMGetMetadataKind(node) } as u32 == kind as u32
}

fn text<T>(of: T, get: unsafe extern "C" fn(T, *mut u32) -> *const c_char) -> String {
    let mut length = 0;
    let bytes = unsafe { borrowed(get(of, &mut length), length as usize) };
    String::from_utf8_lossy(bytes).into_owned()
}

unsafe fn node_operand(node: LLVMValueRef, index: usize) -> Option<LLVMValueRef> {
    let mut operands = vec![null_mut(); unsafe { LLVMGetMDNodeNumOperands(node) } as usize];
    unsafe { LLVMGetMDNodeOperands(node, operands.as_mut_ptr()) };
    operands.get(index).copied().filter(|node| !node.is_null())
}
