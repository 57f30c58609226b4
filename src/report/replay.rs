//! The command line that reproduces a counterexample or a fault natively.

use std::ffi::OsString;

use super::inputs::strings;
use super::style::{FAINT, paint};
use crate::batch::command_line;
use crate::engine::InputValue;

const LONGEST_SHOWN: usize = 1000;

/// The arguments that name the program and say how to compile it.
pub struct Replay(pub Vec<OsString>);

impl Replay {
    /// The command for `inputs`, ending in `option` with its value.
    pub fn line(&self, inputs: &[InputValue], option: (&str, &str)) -> String {
        let assignments = inputs.iter().map(|input| {
            (
                "--input",
                format!("{}={}", input.name, strings(&input.elements).join(",")),
            )
        });
        let last = [(option.0, option.1.to_owned())];
        let options = assignments
            .chain(last)
            .flat_map(|(name, value)| [name.into(), value.into()]);
        let program = self.0.iter().cloned();
        command_line(&Vec::from_iter(
            ["replay".into()].into_iter().chain(program).chain(options),
        ))
    }
}

pub fn text(line: &str) -> String {
    let shown = if line.len() <= LONGEST_SHOWN {
        line
    } else {
        "the command is long; --json has it"
    };
    format!("  {} {shown}\n", paint(FAINT, "replay:"))
}
