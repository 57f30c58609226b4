//! Compiled models, kept in the user's cache folder. Everything works without it, only slower.
//!
//! An entry is named by a hash of all that went into it, and starts with a checksum, so that a stale
//! or damaged one is never used.

use std::env;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use crate::error::Result;
use crate::files;

/// Returns the entry for `key`, which `build` makes if there is none.
pub fn get_or_build(
    name: &str,
    key: impl Hash,
    build: impl FnOnce() -> Result<Vec<u8>>,
) -> Result<Vec<u8>> {
    let key = hash((env!("CARGO_PKG_VERSION"), key));
    let Some(path) = folder().map(|folder| folder.join(format!("{name}-{key:016x}"))) else {
        return build();
    };
    let stored = files::read(&path).unwrap_or_default();
    if let Some((checksum, entry)) = stored.split_first_chunk()
        && u64::from_le_bytes(*checksum) == hash(entry)
    {
        return Ok(entry.to_vec());
    }
    let entry = build()?;
    let stored = [&hash(entry.as_slice()).to_le_bytes(), entry.as_slice()].concat();
    // A folder that cannot be written to only costs time.
    let _ = files::write_whole(&path, &stored);
    Ok(entry)
}

fn folder() -> Option<PathBuf> {
    let absolute = |variable| {
        env::var_os(variable)
            .map(PathBuf::from)
            .filter(|p| p.is_absolute())
    };
    let base = absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")))?;
    Some(base.join(env!("CARGO_PKG_NAME")))
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
