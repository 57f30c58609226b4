//! `emit`: claims as SMT-LIB scripts.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use super::options::{Claims, STANDARD_OUTPUT};
use super::question::Question;
use crate::engine::Emitted;
use crate::error::Result;
use crate::files;
use crate::report::Report;

/// Write each claim as an SMT-LIB script: unsat means that it holds
#[derive(Args)]
#[command(after_help = "Examples:
  plinko-smt emit harness.c -o queries
  plinko-smt emit harness.c --claim 'P(fooled) <= 1/2' -o - | z3 -in")]
pub struct Emit {
    /// The folder for the scripts, or - for standard output
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    claims: Claims,
    #[command(flatten)]
    question: Question,
}

impl Emit {
    pub fn run(self) -> Result<Report> {
        let claims = self.claims.checked()?;
        let first_file = self.question.harness.files[0].clone();
        self.question.answer(
            move |session| session.emit(&claims),
            move |scripts, _| {
                Ok(deliver(&scripts, &self.output, &first_file)?.and(listing(&scripts)))
            },
        )
    }
}

fn listing(scripts: &[Emitted]) -> Report {
    let listed = scripts.iter().map(|emitted| {
        let logic = emitted.script.logic().portable_name();
        json!({ "claim": emitted.claim, "logic": logic, "exact": emitted.exact })
    });
    Report::done(
        String::new(),
        json!({ "scripts": Value::from_iter(listed) }),
    )
}

/// Prints the scripts, or writes them under the name of `first_file`.
fn deliver(scripts: &[Emitted], output: &Path, first_file: &Path) -> Result<Report> {
    let texts = scripts
        .iter()
        .map(|emitted| emitted.script.standalone(&emitted.comments));
    if output == Path::new(STANDARD_OUTPUT) {
        // A solver that reads them all must not stop after the first.
        let join = |all: String, next: String| {
            format!("{}(reset)\n{next}", all.trim_end_matches("(exit)\n"))
        };
        return Ok(Report::document(texts.reduce(join).unwrap_or_default()));
    }
    let stem = first_file.file_stem().unwrap_or_default().display();
    let width = scripts.len().to_string().len();
    let write = |(text, number): (String, usize)| {
        let path = output.join(format!("{stem}-{number:0width$}.smt2"));
        files::write_whole(&path, text.as_bytes()).map(|()| path)
    };
    let paths: Result<Vec<_>> = texts.zip(1..).map(write).collect();
    Ok(Report::written(&paths?))
}
