//! Errors, shown with the line of source or of the claim that they are about.

use std::ops::Range;
use std::path::Path;

use codespan_reporting::diagnostic::{Diagnostic as Rendered, Label};
use codespan_reporting::files::{Files, SimpleFile};
use codespan_reporting::term::{self, Chars, Config, termcolor::Ansi};
use serde_json::{Value, json};

use super::Report;
use super::style::{BAD, paint};
use crate::error::{Diagnostic, Error, Location, Place};
use crate::files;

/// A longer line would bury the message, so it is not shown.
const LONGEST_QUOTED_LINE: usize = 400;

/// The report of a command that could not do its job.
pub fn failure(error: &Error) -> Report {
    let mut fields = json!({ "message": error.to_string() });
    let mut quoted = None;
    if let Error::Input(diagnostic) = error {
        add_place(&mut fields, diagnostic);
        quoted = quote(diagnostic);
    }
    Report {
        text: quoted.unwrap_or_else(|| plain(error)),
        json: json!({ "error": fields }),
        exit_code: error.exit_code(),
    }
}

fn add_place(fields: &mut Value, diagnostic: &Diagnostic) {
    if let Some(Place::Source(location)) = &diagnostic.place {
        fields["file"] = json!(*location.file);
        fields["line"] = json!(location.line);
    }
}

fn plain(error: &Error) -> String {
    let label = paint(BAD, "error");
    if let Error::Input(diagnostic) = error
        && let Some(help) = &diagnostic.help
    {
        let bare = Diagnostic {
            help: None,
            ..(**diagnostic).clone()
        };
        return format!(
            "{label}: {}\n  = help: {help}\n",
            bare.to_string().trim_end()
        );
    }
    format!("{label}: {}\n", error.to_string().trim_end())
}

/// The diagnostic with carets under its place, if that place can be shown.
fn quote(diagnostic: &Diagnostic) -> Option<String> {
    let (file, span) = match diagnostic.place.as_ref()? {
        Place::Text { name, text, span } => {
            (SimpleFile::new(name.clone(), text.clone()), span.clone())
        }
        Place::Source(location) => source_line(location)?,
    };
    let line = file
        .line_range((), file.line_index((), span.start).ok()?)
        .ok()?;
    if line.len() > LONGEST_QUOTED_LINE {
        return None;
    }
    let rendered = Rendered::error()
        .with_message(&diagnostic.message)
        .with_label(Label::primary((), span))
        .with_notes_iter(diagnostic.help.iter().map(|help| format!("help: {help}")));
    let config = Config {
        chars: Chars::ascii(),
        ..Config::default()
    };
    let mut output = Ansi::new(Vec::new());
    term::emit_to_write_style(&mut output, &config, &file, &rendered).ok()?;
    let text = String::from_utf8(output.into_inner()).ok()?;
    Some(format!("{}\n", text.trim_end()))
}

/// The file of `location`, and the bytes from its column to the end of its line.
fn source_line(location: &Location) -> Option<(SimpleFile<String, String>, Range<usize>)> {
    let text = files::read_text(Path::new(&*location.file)).ok()?;
    let file = SimpleFile::new(location.file.to_string(), text);
    let range = file
        .line_range((), (location.line as usize).checked_sub(1)?)
        .ok()?;
    let line = file.source()[range.clone()].trim_end();
    let column = (location.column as usize).saturating_sub(1);
    let rest = line.get(column..).unwrap_or(line).trim_start();
    let end = range.start + line.len();
    let span = end - rest.len()..end;
    Some((file, span))
}
