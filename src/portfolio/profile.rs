//! Solver profiles: the data files that say how to run a solver.
//!
//! The files in `backends/` are built in. A user's file adds a solver or, under a built-in name,
//! replaces the keys that it sets.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::error::Result;
use crate::files;
use crate::stored::{Toml, Version};

const BUILT_IN: [(&str, &str); 3] = [
    ("yices", include_str!("../../backends/yices.toml")),
    ("z3", include_str!("../../backends/z3.toml")),
    ("cvc5", include_str!("../../backends/cvc5.toml")),
];

/// How to run one solver. `docs/solvers.md` describes the keys.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Profile {
    #[serde(skip)]
    pub name: String,
    /// The user's file, if there is one.
    #[serde(skip)]
    pub file: Option<PathBuf>,
    version: Version,
    pub enabled: bool,
    pub command: String,
    pub arguments: Vec<String>,
    pub incremental_arguments: Vec<String>,
    pub nonlinear_arguments: Vec<String>,
    pub version_arguments: Vec<String>,
    pub skips_unknown_logic: bool,
    logics: Option<Vec<String>>,
    rank: i32,
    rank_by_logic: BTreeMap<String, i32>,
}

impl Default for Profile {
    fn default() -> Self {
        Self {
            name: String::new(),
            file: None,
            version: Version,
            enabled: true,
            command: String::new(),
            arguments: Vec::new(),
            incremental_arguments: Vec::new(),
            nonlinear_arguments: Vec::new(),
            version_arguments: vec!["--version".to_owned()],
            skips_unknown_logic: false,
            logics: None,
            rank: 3,
            rank_by_logic: BTreeMap::new(),
        }
    }
}

impl Profile {
    /// The built-in profiles and the user's, likeliest first.
    pub fn load_all() -> Result<Vec<Self>> {
        let mut profiles = BTreeMap::new();
        for (name, text) in BUILT_IN {
            profiles.insert(name.to_owned(), Self::parse(name, Toml { name, text })?);
        }
        for file in user_files() {
            let name = file.file_stem().unwrap_or_default().display().to_string();
            let (shown, text) = (file.display().to_string(), files::read_text(&file)?);
            let mut profile = Self::parse(
                &name,
                Toml {
                    name: &shown,
                    text: &text,
                },
            )?;
            profile.file = Some(file);
            profiles.insert(name, profile);
        }
        let mut profiles = Vec::from_iter(profiles.into_values());
        profiles.sort_by_key(|profile| profile.rank);
        Ok(profiles)
    }

    pub(super) fn parse(name: &str, file: Toml) -> Result<Self> {
        // On its own first, so that a mistake is reported at its line.
        file.parse::<Self>()?;
        let built_in = BUILT_IN.iter().find(|(other, _)| *other == name);
        let text = built_in.map_or("", |(_, text)| text);
        let mut keys: toml::Table = Toml { name, text }.parse()?;
        keys.extend(file.parse::<toml::Table>()?);

        let mistake = |message: &str| file.mistake(0..0, message);
        let mut profile: Self = keys.try_into().map_err(|error| mistake(error.message()))?;
        if profile.command.is_empty() {
            return Err(mistake("missing key `command`").into());
        }
        name.clone_into(&mut profile.name);
        Ok(profile)
    }

    /// The solver's rank for `logic`, lower being likelier; `None` if it does not take the logic.
    pub fn rank_for(&self, logic: &str) -> Option<i32> {
        let takes = |logics: &Vec<String>| logics.iter().any(|other| other == logic);
        let rank = self.rank_by_logic.get(logic).copied().unwrap_or(self.rank);
        self.logics.as_ref().is_none_or(takes).then_some(rank)
    }

    /// Where the user's profiles are.
    pub fn user_folder() -> Option<PathBuf> {
        let chosen = env::var_os("PLINKO_SMT_BACKENDS").map(PathBuf::from);
        chosen.or_else(|| Some(own_folder("XDG_CONFIG_HOME", ".config")?.join("backends")))
    }
}

/// Our folder under an XDG base directory.
pub(super) fn own_folder(variable: &str, default: &str) -> Option<PathBuf> {
    let chosen = env::var_os(variable).filter(|folder| !folder.is_empty());
    let base = chosen.map(PathBuf::from);
    let base = base.or_else(|| Some(env::home_dir()?.join(default)))?;
    Some(base.join("plinko-smt"))
}

fn user_files() -> Vec<PathBuf> {
    let entries = Profile::user_folder().and_then(|folder| folder.read_dir().ok());
    let paths = entries.into_iter().flatten().flatten();
    let is_profile = |path: &Path| files::has_extension(path, "toml") && path.is_file();
    let mut files = Vec::from_iter(paths.map(|entry| entry.path()).filter(|p| is_profile(p)));
    files.sort();
    files
}
