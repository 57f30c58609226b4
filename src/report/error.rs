//! Errors, shown with the line of source or of the claim that they are about.

use std::ops::Range;
use std::path::Path;

use codespan_reporting::diagnostic::{Diagnostic as Rendered, Label};
use codespan_reporting::files::{Files, SimpleFile};
use codespan_reporting::term::{self, Chars, Config, termcolor::Ansi};
use serde_json::{Value, json};

use super::style::{BAD, paint};
use super::{Report, verdict};
use crate::engine::Doubt;
use crate::error::{Diagnostic, Error, Location, Place};
use crate::files;

/// A longer line would bury the message, so it is not shown.
const LONGEST_QUOTED_LINE: usize = 400;

type Source = SimpleFile<String, String>;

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

/// The report of a command that has no result because time or memory ran out.
pub fn given_up(doubt: &Doubt) -> Report {
    let mut report = verdict::unreached(doubt, &[]);
    let reason = report.json["reason"].take();
    report.json = json!({ "verdict": "unknown", "reason": reason, "error": { "message": reason } });
    report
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
    let notes = diagnostic.help.iter().map(|help| format!("help: {help}"));
    let heading = Rendered::error().with_message(&diagnostic.message);
    render(heading.with_notes_iter(notes), &file, span)
}

/// The line at `location` with carets under it, or just the location.
pub fn excerpt(location: &Location) -> String {
    let quoted =
        source_line(location).and_then(|(file, span)| render(Rendered::error(), &file, span));
    let without_heading = quoted.as_ref().and_then(|quoted| quoted.split_once('\n'));
    without_heading.map_or_else(
        || format!("  --> {location}\n"),
        |(_, rest)| rest.to_owned(),
    )
}

fn render(heading: Rendered<()>, file: &Source, span: Range<usize>) -> Option<String> {
    let line = file
        .line_range((), file.line_index((), span.start).ok()?)
        .ok()?;
    if line.len() > LONGEST_QUOTED_LINE {
        return None;
    }
    let config = Config {
        chars: Chars::ascii(),
        ..Config::default()
    };
    let mut output = Ansi::new(Vec::new());
    let rendered = heading.with_label(Label::primary((), span));
    term::emit_to_write_style(&mut output, &config, file, &rendered).ok()?;
    let text = String::from_utf8(output.into_inner()).ok()?;
    Some(format!("{}\n", text.trim_end()))
}

/// The file of `location`, and the bytes from its column to the end of its line.
fn source_line(location: &Location) -> Option<(Source, Range<usize>)> {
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
