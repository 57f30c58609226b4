//! The records that jobs leave: a JSON file each, named by a digest of what the job depends on.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use crate::error::{Error, Result};
use crate::files;
use crate::stored::Version;

/// A hash that is the same on every machine.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Digest(u128);

impl Digest {
    pub fn of(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut hasher = Xxh3::new();
        for part in parts {
            hasher.update(&(part.as_ref().len() as u64).to_le_bytes());
            hasher.update(part.as_ref());
        }
        Self(hasher.digest128())
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

/// A folder of records. A run with no output folder keeps none.
pub struct Records(Option<PathBuf>);

#[derive(Serialize, Deserialize)]
struct Record<T> {
    version: Version,
    result: T,
}

impl Records {
    pub fn under(output: Option<&Path>) -> Self {
        Self(output.map(|folder| folder.join("jobs")))
    }

    /// A record that cannot be read counts as missing, so its job runs again.
    pub fn load<T: DeserializeOwned>(&self, job: Digest) -> Option<T> {
        let bytes = files::read(&self.path(job)?).ok()?;
        let record: Record<T> = serde_json::from_slice(&bytes).ok()?;
        Some(record.result)
    }

    pub fn store(&self, job: Digest, result: &impl Serialize) -> Result<()> {
        let version = Version;
        let write = |path: PathBuf| write_json(&path, &Record { version, result });
        self.path(job).map_or(Ok(()), write)
    }

    fn path(&self, job: Digest) -> Option<PathBuf> {
        Some(self.0.as_ref()?.join(format!("{job}.json")))
    }
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    let text = serde_json::to_string_pretty(value).map_err(|e| Error::internal(e.to_string()))?;
    files::write_whole(path, (text + "\n").as_bytes())
}

/// The files at any depth under `folder`, sorted. Links to folders are not followed.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        let entries = folder.read_dir();
        for entry in entries
            .map_err(|cause| files::failure("read", &folder, &cause))?
            .flatten()
        {
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            if is_folder { &mut pending } else { &mut found }.push(entry.path());
        }
    }
    found.sort();
    Ok(found)
}

/// Removes what a killed run was writing. No job may be running in `folder`.
pub fn sweep_drafts(folder: &Path) {
    for file in files_under(folder).unwrap_or_default() {
        if files::is_draft(&file) {
            let _ = std::fs::remove_file(file);
        }
    }
}
