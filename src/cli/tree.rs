//! `tree`: a picture of the execution tree.

use std::path::{Path, PathBuf};

use clap::Args;

use super::options::{FixedInputs, STANDARD_OUTPUT, positive};
use super::question::Question;
use crate::error::{Error, Result};
use crate::files::{self, has_extension};
use crate::report::Report;
use crate::tree;

/// Draw the execution tree, with the probability of each branch
#[derive(Args)]
#[command(after_help = "Examples:
  plinko-smt tree harness.c -o tree.svg
  plinko-smt tree harness.c --event win --input door_switch=1 -o tree.dot")]
pub struct Tree {
    /// A .dot or .svg file, or - for DOT on standard output; SVG needs Graphviz
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Mark the leaves where this event holds [default: the first event]
    #[arg(long, value_name = "NAME")]
    event: Option<String>,
    /// Fold the least likely parts away until this many nodes are left
    #[arg(long, value_name = "N", default_value_t = 41, value_parser = positive())]
    max_nodes: usize,
    #[command(flatten)]
    fixed: FixedInputs,
    #[command(flatten)]
    question: Question,
}

impl Tree {
    pub fn run(self) -> Result<Report> {
        let is_printed = self.output == Path::new(STANDARD_OUTPUT);
        let is_svg = has_extension(&self.output, "svg");
        let is_dot = ["dot", "gv"]
            .iter()
            .any(|extension| has_extension(&self.output, extension));
        if !(is_printed || is_svg || is_dot) {
            let name = self.output.display();
            return Err(Error::input(format!(
                "cannot tell the format of {name}: end it in .dot or .svg"
            )));
        }
        let inputs = self.fixed.checked()?;
        self.question.answer(
            move |session| tree::draw(session, &inputs, self.event.as_deref(), self.max_nodes),
            move |dot, budget| {
                if is_printed {
                    return Ok(Report::document(dot));
                }
                let picture = if is_svg {
                    tree::to_svg(&dot, budget)?
                } else {
                    dot.into()
                };
                files::write_whole(&self.output, &picture)?;
                Ok(Report::written(&[self.output]))
            },
        )
    }
}
