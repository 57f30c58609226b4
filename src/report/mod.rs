//! What a command tells its user: text for people, JSON for programs, and an exit code.
//!
//! Text carries its colours; they are dropped on the way out unless a terminal wants them.

pub mod caveats;
mod error;
pub mod fault;
mod inputs;
pub mod native;
pub mod number;
pub mod replay;
pub mod statistics;
pub mod style;
mod table;
pub mod values;
pub mod verdict;

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::error::{Error, Result};

pub use error::{failure, given_up};
pub use table::table;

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

    /// This report followed by `next`. Where both have a field the first stays, and the exit code
    /// is the graver: a bug, then a mistake in the input, then an open question.
    pub fn and(mut self, next: Self) -> Self {
        self.text += &next.text;
        if let (Value::Object(fields), Value::Object(more)) = (&mut self.json, next.json) {
            for (key, value) in more {
                fields.entry(key).or_insert(value);
            }
        }
        let codes = [self.exit_code, next.exit_code];
        let gravest = [5, 2, 4, 1, 3]
            .into_iter()
            .find(|code| codes.contains(code));
        self.exit_code = gravest.unwrap_or(0);
        self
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

/// The user's text on one line, with nothing that would steer a terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// `1 path`, `2 paths`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
