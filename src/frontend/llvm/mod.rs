//! A safe view of the parts of LLVM's C API that the front end uses.
//!
//! Handles borrow the [`Context`] that owns them. The hazard is that LLVM checks nothing: a method
//! that is meant for one kind of value, as its name or comment says, must not be called on another,
//! and a handle must not be used after [`Module::run_passes`] or [`Module::link`] deleted its value.

#![allow(unsafe_code)]

mod builder;
mod debug;
mod isolate;
mod module;
mod types;
mod value;

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_void};

use llvm_sys::core::*;
use llvm_sys::prelude::*;

pub use builder::Builder;
pub use debug::DebugLocation;
pub use isolate::{Exclusive, isolated};
pub use llvm_sys::{LLVMLinkage as Linkage, LLVMOpcode as Opcode, LLVMValueKind as Kind};
pub use module::Module;
pub use types::{Layout, Type};
pub use value::{Block, Value};

/// The major version of the LLVM that is linked in.
pub const VERSION: u32 = 19;

/// The owner of modules, types and constants.
pub struct Context {
    raw: LLVMContextRef,
    /// Boxed, because LLVM holds its address.
    errors: Box<RefCell<Vec<String>>>,
}

impl Context {
    pub fn new() -> Self {
        let errors: Box<RefCell<Vec<String>>> = Box::default();
        let sink = std::ptr::from_ref(&*errors).cast_mut().cast();
        // SAFETY: `errors` lives as long as the context. Without a handler, LLVM exits on an error.
        unsafe {
            let raw = LLVMContextCreate();
            LLVMContextSetDiagnosticHandler(raw, Some(record_error), sink);
            Self { raw, errors }
        }
    }

    /// Saves time, but text can no longer be parsed.
    pub fn without_local_names(self) -> Self {
        unsafe { LLVMContextSetDiscardValueNames(self.raw, 1) };
        self
    }

    fn take_errors(&self) -> String {
        self.errors.take().join("; ")
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        unsafe { LLVMContextDispose(self.raw) }
    }
}

extern "C" fn record_error(diagnostic: LLVMDiagnosticInfoRef, sink: *mut c_void) {
    // SAFETY: `sink` is the `errors` of the context that is calling.
    unsafe {
        if LLVMGetDiagInfoSeverity(diagnostic) == llvm_sys::LLVMDiagnosticSeverity::LLVMDSError {
            let errors = &*sink.cast::<RefCell<Vec<String>>>();
            let description = take_message(LLVMGetDiagInfoDescription(diagnostic));
            errors.borrow_mut().push(description);
        }
    }
}

/// Copies and frees a string that LLVM allocated.
unsafe fn take_message(message: *mut c_char) -> String {
    if message.is_null() {
        return String::new();
    }
    unsafe {
        let text = CStr::from_ptr(message).to_string_lossy().into_owned();
        LLVMDisposeMessage(message);
        text
    }
}

/// Bytes that LLVM owns. `start` may be null when there are none.
unsafe fn borrowed<'a>(start: *const c_char, length: usize) -> &'a [u8] {
    match length {
        0 => &[],
        _ => unsafe { std::slice::from_raw_parts(start.cast(), length) },
    }
}

/// Walks one of LLVM's linked lists. The whole list is read first, so that it may then be changed.
fn chain<T>(first: *mut T, next: unsafe extern "C" fn(*mut T) -> *mut T) -> Vec<*mut T> {
    let present = |item: *mut T| (!item.is_null()).then_some(item);
    std::iter::successors(present(first), |&item| present(unsafe { next(item) })).collect()
}
