//! A solver whose program was found.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use super::profile::{self, Profile};
use crate::budget::Budget;
use crate::error::{Diagnostic, Result};
use crate::process;

pub(super) const HOW_TO_INSTALL: &str =
    "`scripts/dependencies` installs all three; `plinko-smt solvers` shows where they are sought";
const VERSION_PATIENCE: Duration = Duration::from_secs(5);

#[derive(Debug)]
pub struct Solver {
    pub profile: Profile,
    pub program: PathBuf,
}

impl Solver {
    /// Looks where the profile says, if it gives a path; else on `PATH`, then in the set-up's folder.
    pub fn locate(profile: &Profile) -> Result<Self> {
        let Profile { name, command, .. } = profile;
        let found = if command.contains('/') {
            let folder = profile.file.as_deref().and_then(Path::parent);
            which::which(folder.unwrap_or(Path::new("")).join(command)).ok()
        } else {
            let installed = || which::which(Self::setup_folder()?.join(command)).ok();
            which::which(command).ok().or_else(installed)
        };
        let help = match &profile.file {
            Some(file) => format!("see `command` in {}", file.display()),
            None => HOW_TO_INSTALL.to_owned(),
        };
        let message = format!("the solver {name} was not found: there is no program `{command}`");
        Ok(Self {
            program: found.ok_or_else(|| Diagnostic::new(message).help(help))?,
            profile: profile.clone(),
        })
    }

    /// Where `scripts/dependencies` puts solvers.
    pub fn setup_folder() -> Option<PathBuf> {
        Some(profile::own_folder("XDG_DATA_HOME", ".local/share")?.join("bin"))
    }

    pub fn name(&self) -> &str {
        &self.profile.name
    }

    /// Asks the program for its version: the first word it prints that looks like one.
    pub fn version(&self) -> Option<String> {
        let mut command = Command::new(&self.program);
        command.args(&self.profile.version_arguments);
        let output = process::output(command, &Budget::new(Some(VERSION_PATIENCE), None)).ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        let is_version = |word: &&str| word.starts_with(char::is_numeric) && word.contains('.');
        text.split_whitespace().find(is_version).map(str::to_owned)
    }
}
