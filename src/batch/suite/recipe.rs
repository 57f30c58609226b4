//! The suite file: read, checked in full before any work starts, and expanded into instances.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;

use super::date::Date;
use super::sweep::{Setting, Sweep};
use crate::claim;
use crate::engine::Encoding;
use crate::error::{Error, Result};
use crate::files;
use crate::stored::{Toml, Version};

const MAX_INSTANCES: usize = 100_000;

/// `docs/benchmark-sets.md` describes the keys.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Recipe {
    #[serde(rename = "version")]
    _version: Version,
    pub name: Option<String>,
    pub generated_by: Option<String>,
    pub application: Option<String>,
    pub license: Option<String>,
    pub date: Option<Date>,
    #[serde(default)]
    pub status_seconds: Seconds,
    #[serde(rename = "family")]
    families: Spanned<Vec<Spanned<Family>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Family {
    pub name: String,
    pub description: Option<String>,
    sources: Spanned<Vec<Spanned<PathBuf>>>,
    #[serde(default)]
    include_dirs: Vec<Spanned<PathBuf>>,
    #[serde(default)]
    pub compiler_flags: Vec<String>,
    pub entry: Option<String>,
    pub unwind: Option<u32>,
    #[serde(default)]
    claims: Vec<Spanned<String>>,
    #[serde(default)]
    encodings: Vec<Spanned<String>>,
    #[serde(default)]
    parameters: BTreeMap<Spanned<String>, Sweep>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
pub struct Seconds(pub Duration);

#[derive(Clone, Copy)]
pub struct NamedEncoding {
    pub name: &'static str,
    pub encoding: Encoding,
}

/// One program in one encoding. It yields a script for each claim.
pub struct Instance<'a> {
    pub family: &'a Family,
    pub parameters: BTreeMap<&'a str, &'a Setting>,
    pub encoding: NamedEncoding,
}

impl Recipe {
    /// Paths in the result are no longer relative to the suite file.
    pub fn read(path: &Path) -> Result<Self> {
        let (name, text) = (path.display().to_string(), files::read_text(path)?);
        let file = Toml {
            name: &name,
            text: &text,
        };
        let mut recipe: Self = file.parse()?;
        if recipe.families.get_ref().is_empty() {
            return Err(file
                .mistake(recipe.families.span(), "there is no family")
                .into());
        }
        let mut instances: usize = 0;
        for family in recipe.families.get_mut() {
            family
                .get_mut()
                .resolve_paths(path.parent().unwrap_or(path), file)?;
            family.get_ref().check_names(file)?;
            instances = instances.saturating_add(family.get_ref().instance_count());
            if instances > MAX_INSTANCES {
                let message =
                    format!("with these `parameters` there are over {MAX_INSTANCES} instances");
                return Err(file.mistake(family.span(), &message).into());
            }
        }
        Ok(recipe)
    }

    pub fn instances(&self) -> Vec<Instance<'_>> {
        let families = self.families.get_ref().iter();
        families
            .flat_map(|family| family.get_ref().instances())
            .collect()
    }
}

impl Family {
    pub fn sources(&self) -> Vec<PathBuf> {
        unspanned(self.sources.get_ref())
    }

    pub fn include_dirs(&self) -> Vec<PathBuf> {
        unspanned(&self.include_dirs)
    }

    /// Empty for those of the harness.
    pub fn claims(&self) -> Vec<String> {
        unspanned(&self.claims)
    }

    fn encodings(&self) -> Vec<NamedEncoding> {
        let names = self.encodings.iter().map(|name| name.get_ref().as_str());
        let default = self.encodings.is_empty().then_some("auto");
        names
            .chain(default)
            .filter_map(NamedEncoding::called)
            .collect()
    }

    fn resolve_paths(&mut self, folder: &Path, file: Toml) -> Result<()> {
        if self.sources.get_ref().is_empty() {
            return Err(file
                .mistake(self.sources.span(), "there is no source")
                .into());
        }
        for path in self
            .sources
            .get_mut()
            .iter_mut()
            .chain(&mut self.include_dirs)
        {
            *path.get_mut() = folder.join(path.get_ref());
            if !path.get_ref().exists() {
                let message = format!("{} does not exist", path.get_ref().display());
                let mistake = file.mistake(path.span(), &message);
                return Err(mistake
                    .help("paths start at the suite file's folder")
                    .into());
            }
        }
        Ok(())
    }

    fn check_names(&self, file: Toml) -> Result<()> {
        for name in &self.encodings {
            if NamedEncoding::called(name.get_ref()).is_none() {
                let known = Encoding::NAMED.map(|(name, _)| name).join(", ");
                let message = format!("unknown encoding `{name}`, expected one of {known}");
                return Err(file.mistake(name.span(), &message).into());
            }
        }
        for text in &self.claims {
            claim::parse_claim(text.get_ref()).map_err(|error| match error {
                Error::Input(flaw) => file.mistake(text.span(), &flaw.message).into(),
                other => other,
            })?;
        }
        match self
            .parameters
            .keys()
            .find(|name| !is_macro_name(name.get_ref()))
        {
            Some(name) => {
                let message = format!("the parameter {:?} is not a macro's name", name.get_ref());
                Err(file.mistake(name.span(), &message).into())
            }
            None => Ok(()),
        }
    }

    fn instance_count(&self) -> usize {
        let counts = self.parameters.values().map(|sweep| sweep.0.len());
        counts.fold(self.encodings().len(), usize::saturating_mul)
    }

    fn instances(&self) -> Vec<Instance<'_>> {
        let mut combinations = vec![BTreeMap::new()];
        for (name, Sweep(settings)) in &self.parameters {
            for earlier in std::mem::take(&mut combinations) {
                for setting in settings {
                    let mut parameters = earlier.clone();
                    parameters.insert(name.get_ref().as_str(), setting);
                    combinations.push(parameters);
                }
            }
        }
        let mut instances = Vec::new();
        for parameters in combinations {
            instances.extend(self.encodings().into_iter().map(|encoding| Instance {
                family: self,
                parameters: parameters.clone(),
                encoding,
            }));
        }
        instances
    }
}

impl Instance<'_> {
    /// The parameters as `-D` takes them.
    pub fn defines(&self) -> Vec<String> {
        let define = |(name, setting): (&&str, &&Setting)| setting.define(name);
        self.parameters.iter().filter_map(define).collect()
    }

    /// As in `freivalds BITS=8 N=2 (paper)`.
    pub fn label(&self) -> String {
        let words = [vec![self.family.name.clone()], self.defines()].concat();
        format!("{} ({})", words.join(" "), self.encoding.name)
    }
}

fn unspanned<T: Clone>(items: &[Spanned<T>]) -> Vec<T> {
    items.iter().map(|item| item.get_ref().clone()).collect()
}

fn is_macro_name(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

impl Default for Seconds {
    fn default() -> Self {
        Self(Duration::from_secs(10))
    }
}

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(seconds: f64) -> Result<Self, Self::Error> {
        let duration = Duration::try_from_secs_f64(seconds);
        duration
            .map(Self)
            .map_err(|_| "expected a number of seconds")
    }
}

impl NamedEncoding {
    fn called(name: &str) -> Option<Self> {
        let (name, encoding) = Encoding::NAMED
            .into_iter()
            .find(|(known, _)| *known == name)?;
        Some(Self { name, encoding })
    }
}
