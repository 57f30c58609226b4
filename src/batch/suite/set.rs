//! Lays out the jobs' records as the SMT-LIB library wants them, and lists them in a manifest.
//!
//! Instances are added in the order of the suite file, so names, and which of two alike scripts
//! stays, do not depend on where or when the jobs ran.

use std::collections::HashSet;
use std::path::Path;

use serde::Serialize;
use serde_json::Value;

use super::date::Date;
use super::generate::{Benchmark, Mishap, Omission, Record};
use super::recipe::{Instance, Recipe};
use crate::batch::records::{self, Digest};
use crate::error::Result;
use crate::files;
use crate::smt::{Header, Status};
use crate::stored::Version;

const SET_FOLDER: &str = "non-incremental";
const MANIFEST: &str = "manifest.json";
const TOOL: &str = env!("CARGO_PKG_NAME");
const APPLICATION: &str = "Verification of probability claims about randomized programs";
const LICENSE: &str = "https://creativecommons.org/licenses/by/4.0/";
const MAX_NAME_LENGTH: usize = 120;

#[derive(Serialize)]
pub struct Manifest {
    version: Version,
    date: String,
    pub files: Vec<File>,
    pub left_out: Vec<LeftOut>,
    pub failed: Vec<Failed>,
    pub disagreements: Vec<String>,
}

#[derive(Serialize)]
pub struct File {
    /// From the output folder.
    file: String,
    #[serde(flatten)]
    origin: Origin,
    claim: String,
    pub logic: String,
    bytes: usize,
    pub status: Status,
    confirmed_by: Vec<String>,
}

#[derive(Serialize)]
pub struct LeftOut {
    #[serde(flatten)]
    origin: Origin,
    claim: String,
    pub reason: Omission,
}

#[derive(Serialize)]
pub struct Failed {
    #[serde(skip)]
    pub label: String,
    #[serde(flatten)]
    origin: Origin,
    #[serde(flatten)]
    pub mishap: Mishap,
}

#[derive(Serialize)]
struct Origin {
    family: String,
    parameters: Value,
    encoding: &'static str,
}

impl Origin {
    fn of(instance: &Instance) -> Self {
        Self {
            family: instance.family.name.clone(),
            parameters: serde_json::json!(instance.parameters),
            encoding: instance.encoding.name,
        }
    }
}

pub struct Set<'a> {
    recipe: &'a Recipe,
    folder: &'a Path,
    manifest: Manifest,
    problems: HashSet<Digest>,
    /// In lower case, as some file systems see them.
    paths: HashSet<String>,
}

impl<'a> Set<'a> {
    pub fn new(recipe: &'a Recipe, folder: &'a Path, date: Date) -> Self {
        Self {
            recipe,
            folder,
            manifest: Manifest {
                version: Version,
                date: date.to_string(),
                files: Vec::new(),
                left_out: Vec::new(),
                failed: Vec::new(),
                disagreements: Vec::new(),
            },
            problems: HashSet::new(),
            paths: HashSet::new(),
        }
    }

    pub fn add(&mut self, instance: &Instance, record: Record) -> Result<()> {
        let products = record.unwrap_or_else(|mishap| {
            let (label, origin) = (instance.label(), Origin::of(instance));
            self.manifest.failed.push(Failed {
                label,
                origin,
                mishap,
            });
            Vec::new()
        });
        let several = products.len() > 1;
        for (index, product) in products.into_iter().enumerate() {
            let claim = product.claim;
            match product.script.and_then(|script| self.unless_seen(script)) {
                Ok(script) => {
                    let path =
                        self.fresh_path(instance, &script.logic, several.then_some(index + 1));
                    self.write(instance, claim, script, path)?;
                }
                Err(reason) => {
                    let origin = Origin::of(instance);
                    self.manifest.left_out.push(LeftOut {
                        origin,
                        claim,
                        reason,
                    });
                }
            }
        }
        Ok(())
    }

    /// Removes what earlier runs left that is not part of this set, and writes the manifest.
    pub fn finish(self) -> Result<Manifest> {
        records::sweep_drafts(self.folder);
        let current: HashSet<_> = self.manifest.files.iter().map(|file| &file.file).collect();
        for stale in earlier_files(self.folder)
            .iter()
            .filter(|file| !current.contains(file))
        {
            let _ = std::fs::remove_file(self.folder.join(stale));
            let folders = Path::new(stale)
                .ancestors()
                .skip(1)
                .filter(|f| f.starts_with(SET_FOLDER));
            // Only empty folders go.
            folders.for_each(|folder| drop(std::fs::remove_dir(self.folder.join(folder))));
        }
        records::write_json(&self.folder.join(MANIFEST), &self.manifest)?;
        Ok(self.manifest)
    }

    fn unless_seen(&mut self, script: Benchmark) -> Result<Benchmark, Omission> {
        let is_new = self.problems.insert(Digest::of([&script.problem]));
        is_new.then_some(script).ok_or(Omission::Duplicate)
    }

    fn fresh_path(&mut self, instance: &Instance, logic: &str, claim: Option<usize>) -> String {
        let day = self.manifest.date.replace('-', "");
        let application = portable(self.recipe.name.as_deref().unwrap_or(TOOL));
        let family = portable(&instance.family.name);
        let mut words = vec![family.clone()];
        words.extend(
            instance
                .defines()
                .iter()
                .map(|define| define.replace('=', "_")),
        );
        words.push(instance.encoding.name.to_owned());
        words.extend(claim.map(|number| format!("claim{number}")));
        let name = portable(&words.join("-"));
        let stem = format!("{SET_FOLDER}/{logic}/{day}-{application}/{family}/{name}");

        let (mut path, mut copies) = (format!("{stem}.smt2"), 1);
        while !self.paths.insert(path.to_lowercase()) {
            copies += 1;
            path = format!("{stem}-{copies}.smt2");
        }
        path
    }

    fn write(
        &mut self,
        instance: &Instance,
        claim: String,
        script: Benchmark,
        file: String,
    ) -> Result<()> {
        let (status, confirmed_by) = script.evidence.status();
        let about = instance
            .family
            .description
            .iter()
            .flat_map(|text| text.lines());
        let mut description = Vec::from_iter(about.map(str::to_owned));
        description.push(format!("Instance: {}", instance.label()));
        description.extend(script.comments);
        let header = Header {
            generated_by: self.recipe.generated_by.as_deref().unwrap_or(TOOL),
            generated_on: &self.manifest.date,
            application: self.recipe.application.as_deref().unwrap_or(APPLICATION),
            description: &description,
            license: self.recipe.license.as_deref().unwrap_or(LICENSE),
            status,
        };
        let text = header.benchmark(&script.logic, &script.problem);
        files::write_whole(&self.folder.join(&file), text.as_bytes())?;

        let conflict = script.evidence.conflict();
        self.manifest
            .disagreements
            .extend(conflict.map(|said| format!("{file}: {said}")));
        self.manifest.files.push(File {
            file,
            origin: Origin::of(instance),
            claim,
            logic: script.logic,
            bytes: text.len(),
            status,
            confirmed_by: confirmed_by.to_vec(),
        });
        Ok(())
    }
}

/// The scripts that the manifest now in `folder` lists. Nothing else is ever removed.
fn earlier_files(folder: &Path) -> Vec<String> {
    let bytes = files::read(&folder.join(MANIFEST)).unwrap_or_default();
    let manifest: Value = serde_json::from_slice(&bytes).unwrap_or_default();
    let listed = manifest["files"].as_array().into_iter().flatten();
    let is_in_set = |file: &&str| Path::new(file).starts_with(SET_FOLDER) && !file.contains("/../");
    let files = listed.filter_map(|entry| entry["file"].as_str().filter(is_in_set));
    files.map(str::to_owned).collect()
}

/// `text` as one component of a path on any system: not hidden, and no option of a command.
fn portable(text: &str) -> String {
    let keep = |(position, c): (usize, char)| {
        let is_safe = c.is_ascii_alphanumeric() || position > 0 && "-.".contains(c);
        if is_safe { c } else { '_' }
    };
    let name = String::from_iter(text.chars().take(MAX_NAME_LENGTH).enumerate().map(keep));
    if name.is_empty() {
        "_".to_owned()
    } else {
        name
    }
}
