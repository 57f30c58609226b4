//! What the stored formats share: a version field, and TOML whose mistakes name a line and a key.

use std::ops::Range;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Diagnostic, Result};

const CURRENT_VERSION: i64 = 1;

/// The `version` of a file. Reading any but the current one fails.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(try_from = "i64", into = "i64")]
pub struct Version;

impl TryFrom<i64> for Version {
    type Error = String;

    fn try_from(found: i64) -> Result<Self, String> {
        let unknown = || format!("this release reads version {CURRENT_VERSION}, not {found}");
        (found == CURRENT_VERSION)
            .then_some(Self)
            .ok_or_else(unknown)
    }
}

impl From<Version> for i64 {
    fn from(_: Version) -> Self {
        CURRENT_VERSION
    }
}

/// The text of a TOML file, under the name that messages give it.
#[derive(Clone, Copy)]
pub struct Toml<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Toml<'_> {
    pub fn parse<T: DeserializeOwned>(self) -> Result<T> {
        toml::from_str(self.text).map_err(|error| {
            let message = error.message().replace(" field ", " key ");
            self.mistake(error.span().unwrap_or(0..0), &message).into()
        })
    }

    /// A mistake at `span`, prefixed with the key that it belongs to unless it names one itself.
    pub fn mistake(self, span: Range<usize>, message: &str) -> Diagnostic {
        let message = match self.key_before(span.start) {
            Some(key) if !message.starts_with("missing key") => format!("in `{key}`: {message}"),
            _ => message.to_owned(),
        };
        Diagnostic::new(message).within(self.name, self.text, span)
    }

    /// The key of the nearest assignment, on the line of `offset` or above it in the same table.
    fn key_before(&self, offset: usize) -> Option<&str> {
        let rest_of_line = self.text.get(offset..)?.lines().next().unwrap_or("");
        let lines = self.text[..offset + rest_of_line.len()].lines().rev();
        let is_key = |key: &&str| {
            key.chars()
                .all(|c| c.is_alphanumeric() || "_-.".contains(c))
        };
        lines
            .take_while(|line| !line.starts_with('['))
            .find_map(|line| Some(line.split_once('=')?.0.trim()).filter(is_key))
    }
}
