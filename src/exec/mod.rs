//! Symbolic execution.

mod execution;
mod settings;

pub use execution::{
    Assumption, Branch, Cause, DrawSite, End, Execution, Frame, Input, Origin, Run, Stop,
};
pub use settings::{Oracle, Settings, Unwind};
