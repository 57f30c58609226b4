//! `completions` and `man`: descriptions of the command line for shells and for `man`.

use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::Cli;
use crate::error::{Error, Result};
use crate::files;
use crate::report::Report;

/// Print the completion script for a shell
#[derive(Args)]
#[command(after_help = "Example:\n  source <(plinko-smt completions bash)")]
pub struct Completions {
    /// The shell to write for
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<Report> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "plinko-smt", &mut script);
        Ok(Report::document(String::from_utf8_lossy(&script).into()))
    }
}

/// Print the man page, or write one for each command
#[derive(Args)]
#[command(after_help = "Examples:
  plinko-smt man | man -l -
  plinko-smt man -o ~/.local/share/man/man1")]
pub struct Man {
    /// Write all the pages into this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Man {
    pub fn run(self) -> Result<Report> {
        let mut root = Cli::command().disable_help_subcommand(true);
        root.build();
        let Some(folder) = self.output else {
            return Ok(Report::document(page(&root)?.1));
        };
        let pages = [&root].into_iter().chain(root.get_subcommands());
        let paths: Result<Vec<_>> = pages.map(|command| write_page(command, &folder)).collect();
        Ok(Report::written(&paths?))
    }
}

/// The file name and the text of a command's page.
fn page(command: &clap::Command) -> Result<(String, String)> {
    let page = clap_mangen::Man::new(command.clone());
    let mut text = Vec::new();
    page.render(&mut text)
        .map_err(|cause| Error::internal(cause.to_string()))?;
    Ok((page.get_filename(), String::from_utf8_lossy(&text).into()))
}

fn write_page(command: &clap::Command, folder: &Path) -> Result<PathBuf> {
    let (name, text) = page(command)?;
    let path = folder.join(name);
    files::write_whole(&path, text.as_bytes())?;
    Ok(path)
}
