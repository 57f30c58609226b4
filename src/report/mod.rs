//! What a command tells its user: text for people, JSON for programs, and an exit code.
//!
//! Text carries its colours; they are dropped on the way out unless a terminal wants them.

mod error;
pub mod style;

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::error::{Error, Result};

pub use error::failure;

/// The version of the JSON format.
const SCHEMA: u32 = 1;

/// The outcome of one command, in both of its forms.
#[derive(Debug)]
pub struct Report {
    /// Whole lines, each with its line end.
    pub text: String,
    /// An object. The `schema` field is added on printing.
    pub json: Value,
    pub exit_code: u8,
}

impl Report {
    /// The report of a command that did its job.
    pub fn done(text: String, json: Value) -> Self {
        Self {
            text,
            json,
            exit_code: 0,
        }
    }

    /// The report of a command whose result is a text, such as a script.
    pub fn document(text: String) -> Self {
        let json = json!({ "text": text });
        Self::done(text, json)
    }

    /// The report of a command whose result is files.
    pub fn written(paths: &[PathBuf]) -> Self {
        let names: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
        let text = names.iter().map(|name| format!("wrote {name}\n")).collect();
        Self::done(text, json!({ "files": names }))
    }

    pub fn print(&self, as_json: bool) -> Result<()> {
        if !as_json {
            return print(&self.text);
        }
        let mut object = json!({ "schema": SCHEMA });
        for (key, value) in self.json.as_object().into_iter().flatten() {
            object[key] = value.clone();
        }
        print(&format!("{object:#}\n"))
    }
}

/// Writes to standard output. A reader that has left, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    let mut output = anstream::stdout().lock();
    match output
        .write_all(text.as_bytes())
        .and_then(|()| output.flush())
    {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Error::input(format!(
            "cannot write to standard output: {}",
            cause.kind()
        ))),
        _ => Ok(()),
    }
}

/// Writes to standard error, where a failure has nobody left to hear of it.
pub fn print_aside(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}
