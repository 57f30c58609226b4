//! `header`: the built-in headers, for editors and other build systems.

use std::path::PathBuf;

use clap::Args;

use crate::error::{Error, Result};
use crate::report::Report;
use crate::{files, frontend};

const MAIN_HEADER: &str = "plinko.h";

/// Print plinko.h, or write out all the built-in headers
#[derive(Args)]
#[command(after_help = "Examples:
  plinko-smt header > plinko.h
  plinko-smt header -o include")]
pub struct Header {
    /// Write plinko.h, PSE.h and klee/klee.h into this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Header {
    pub fn run(self) -> Result<Report> {
        let mut headers = frontend::headers().iter();
        let Some(folder) = self.output else {
            let main = headers.find(|(name, _)| *name == MAIN_HEADER);
            let (_, text) = main.ok_or_else(|| Error::internal("plinko.h is not built in"))?;
            return Ok(Report::document((*text).to_owned()));
        };
        let write = |(name, text): &(&str, &str)| {
            let path = folder.join(name);
            files::write_whole(&path, text.as_bytes()).map(|()| path)
        };
        let paths: Result<Vec<_>> = headers.map(write).collect();
        Ok(Report::written(&paths?))
    }
}
