//! Whole modules: reading, writing, linking and passes.

use std::ffi::{CStr, CString};
use std::mem::ManuallyDrop;
use std::ptr::null_mut;

use llvm_sys::analysis::{LLVMVerifierFailureAction, LLVMVerifyModule};
use llvm_sys::core::*;
use llvm_sys::prelude::*;
use llvm_sys::transforms::pass_builder::*;
use llvm_sys::{bit_reader, bit_writer, debuginfo, error, ir_reader, linker, target};

use super::{Context, Layout, Type, Value, borrowed, chain, take_message};

pub struct Module<'c> {
    raw: LLVMModuleRef,
    context: &'c Context,
}

impl Context {
    /// Reads text or bitcode and verifies it. Damaged input can crash LLVM: see [`super::isolated`].
    pub fn parse(&self, bytes: &[u8]) -> Result<Module<'_>, String> {
        let (mut raw, mut message) = (null_mut(), null_mut());
        unsafe {
            if ir_reader::LLVMParseIRInContext(self.raw, buffer(bytes), &mut raw, &mut message) != 0
            {
                return Err(take_message(message));
            }
            let module = Module { raw, context: self };
            let action = LLVMVerifierFailureAction::LLVMReturnStatusAction;
            let broken = LLVMVerifyModule(raw, action, &mut message) != 0;
            let message = take_message(message);
            if broken { Err(message) } else { Ok(module) }
        }
    }

    /// Opens what [`Module::bitcode`] wrote. A function's code is read only once it is linked.
    pub fn open(&self, bitcode: &[u8]) -> Result<Module<'_>, String> {
        let mut raw = null_mut();
        match unsafe {
            bit_reader::LLVMGetBitcodeModuleInContext2(self.raw, buffer(bitcode), &mut raw)
        } {
            0 => Ok(Module { raw, context: self }),
            _ => Err(self.take_errors()),
        }
    }

    pub fn empty_module(&self) -> Module<'_> {
        let raw = unsafe { LLVMModuleCreateWithNameInContext(c"".as_ptr(), self.raw) };
        Module { raw, context: self }
    }
}

/// A copy of `bytes`, for a reader that takes it over.
fn buffer(bytes: &[u8]) -> LLVMMemoryBufferRef {
    let start = bytes.as_ptr().cast();
    unsafe { LLVMCreateMemoryBufferWithMemoryRangeCopy(start, bytes.len(), c"input".as_ptr()) }
}

impl<'c> Module<'c> {
    pub fn context(&self) -> &'c Context {
        self.context
    }

    pub fn bitcode(&self) -> Vec<u8> {
        unsafe {
            let buffer = bit_writer::LLVMWriteBitcodeToMemoryBuffer(self.raw);
            let bytes = borrowed(LLVMGetBufferStart(buffer), LLVMGetBufferSize(buffer)).to_vec();
            LLVMDisposeMemoryBuffer(buffer);
            bytes
        }
    }

    pub fn text(&self) -> String {
        unsafe { take_message(LLVMPrintModuleToString(self.raw)) }
    }

    pub fn link(&self, other: Self) -> Result<(), String> {
        // The linker destroys its source, whether or not it succeeds.
        match unsafe { linker::LLVMLinkModules2(self.raw, ManuallyDrop::new(other).raw) } {
            0 => Ok(()),
            _ => Err(self.context.take_errors()),
        }
    }

    pub fn run_passes(&self, passes: &CStr) -> Result<(), String> {
        unsafe {
            let options = LLVMCreatePassBuilderOptions();
            let failure = LLVMRunPasses(self.raw, passes.as_ptr(), null_mut(), options);
            LLVMDisposePassBuilderOptions(options);
            if failure.is_null() {
                return Ok(());
            }
            let message = error::LLVMGetErrorMessage(failure);
            let text = CStr::from_ptr(message).to_string_lossy().into_owned();
            error::LLVMDisposeErrorMessage(message);
            Err(text)
        }
    }

    pub fn strip_debug_info(&self) {
        unsafe { debuginfo::LLVMStripModuleDebugInfo(self.raw) };
    }

    /// The target triple; empty if the module names none.
    pub fn target(&self) -> String {
        let triple = unsafe { CStr::from_ptr(LLVMGetTarget(self.raw)) };
        triple.to_string_lossy().into_owned()
    }

    pub fn has_layout(&self) -> bool {
        unsafe { !CStr::from_ptr(LLVMGetDataLayoutStr(self.raw)).is_empty() }
    }

    /// `description` must be well formed.
    pub fn set_layout(&self, description: &CStr) {
        unsafe { LLVMSetDataLayout(self.raw, description.as_ptr()) }
    }

    pub fn layout(&self) -> Layout<'_> {
        Layout::new(unsafe { target::LLVMGetModuleDataLayout(self.raw) })
    }

    /// Both defined and declared ones.
    pub fn functions(&self) -> Vec<Value<'c>> {
        let first = unsafe { LLVMGetFirstFunction(self.raw) };
        Value::all(chain(first, LLVMGetNextFunction))
    }

    pub fn variables(&self) -> Vec<Value<'c>> {
        let first = unsafe { LLVMGetFirstGlobal(self.raw) };
        Value::all(chain(first, LLVMGetNextGlobal))
    }

    pub fn aliases(&self) -> Vec<Value<'c>> {
        let first = unsafe { LLVMGetFirstGlobalAlias(self.raw) };
        Value::all(chain(first, LLVMGetNextGlobalAlias))
    }

    /// Functions, then variables.
    pub fn symbols(&self) -> Vec<Value<'c>> {
        [self.functions(), self.variables()].concat()
    }

    pub fn function(&self, name: &str) -> Option<Value<'c>> {
        let name = CString::new(name).ok()?;
        Value::present(unsafe { LLVMGetNamedFunction(self.raw, name.as_ptr()) })
    }

    pub fn variable(&self, name: &CStr) -> Option<Value<'c>> {
        Value::present(unsafe { LLVMGetNamedGlobal(self.raw, name.as_ptr()) })
    }

    /// The function called `name`, which is declared with `signature` if there is none yet.
    pub fn declare(&self, name: &str, signature: Type<'c>) -> Value<'c> {
        self.function(name).unwrap_or_else(|| {
            let function =
                Value::new(unsafe { LLVMAddFunction(self.raw, c"".as_ptr(), signature.raw) });
            function.rename(name);
            function
        })
    }
}

impl Drop for Module<'_> {
    fn drop(&mut self) {
        unsafe { LLVMDisposeModule(self.raw) }
    }
}
