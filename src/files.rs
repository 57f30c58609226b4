//! Reading text as people save it, and writing files whole.
//!
//! Text from here is UTF-8 with `\n` line ends and no byte-order mark. A file written from here
//! either has all of its new contents or is as it was.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::error::{Error, Result};

/// How much of a file is looked at to recognise UTF-16 that has no byte-order mark.
const SNIFFED_BYTES: usize = 512;
const DRAFT_PREFIX: &str = ".plinko-draft-";

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|cause| failure("read", path, &cause))
}

pub fn read_text(path: &Path) -> Result<String> {
    Ok(decode(&read(path)?))
}

/// Decodes UTF-8 or UTF-16, and failing those Latin-1, which gives every byte a meaning.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8_or_latin1(rest),
        _ if mostly_ascii_units(bytes, u16::from_le_bytes) => utf16(bytes, u16::from_le_bytes),
        _ if mostly_ascii_units(bytes, u16::from_be_bytes) => utf16(bytes, u16::from_be_bytes),
        _ => utf8_or_latin1(bytes),
    };
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

fn units(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().copied().map(unit)
}

fn mostly_ascii_units(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let start = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let ascii = units(start, unit).filter(|unit| (1..128).contains(unit));
    ascii.count() * 4 > start.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    String::from_utf16_lossy(&units(bytes, unit).collect::<Vec<_>>())
}

fn utf8_or_latin1(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// Writes `contents` to `path`, creating the folders on the way.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<()> {
    // Renaming onto a link or a device, such as /dev/stdout, would replace it.
    let written = match fs::metadata(path) {
        Ok(existing) if !existing.is_file() => fs::write(path, contents),
        Ok(_) => fs::canonicalize(path).and_then(|target| replace(&target, contents)),
        Err(_) => replace(path, contents),
    };
    written.map_err(|cause| failure("write", path, &cause))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder)?;
    draft.write_all(contents)?;
    draft.persist(&path)?;
    Ok(())
}

/// Whether `path` is what [`write_whole`] leaves if the process is killed.
pub fn is_draft(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(DRAFT_PREFIX.as_bytes())
}

/// Whether `path` ends in `extension`, in any case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

pub fn failure(action: &str, path: &Path, cause: &io::Error) -> Error {
    let cause = match cause.kind() {
        io::ErrorKind::NotFound => "no such file or directory".to_owned(),
        io::ErrorKind::AlreadyExists => "a file stands where a folder is needed".to_owned(),
        kind => kind.to_string(),
    };
    Error::input(format!("cannot {action} {}: {cause}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "// café\nint x;\n";

    fn encoded(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let marked = format!("\u{FEFF}{TEXT}");
        let forms = [
            TEXT.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            TEXT.replace('\n', "\r\n").into_bytes(),
            TEXT.replace('\n', "\r").into_bytes(),
            b"// caf\xE9\nint x;\n".to_vec(),
            encoded(&marked, u16::to_le_bytes),
            encoded(&marked, u16::to_be_bytes),
            encoded(TEXT, u16::to_le_bytes),
            encoded(TEXT, u16::to_be_bytes),
        ];
        for form in forms {
            assert_eq!(decode(&form), TEXT, "{form:?}");
        }
    }

    #[test]
    fn writing_leaves_only_the_file() {
        let root = tempfile::tempdir().unwrap();
        let path = root.path().join("new folder/out.txt");
        write_whole(&path, b"first").unwrap();
        write_whole(&path, b"second").unwrap();
        assert_eq!(read_text(&path).unwrap(), "second");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }

    #[test]
    fn writing_follows_a_link() {
        let root = tempfile::tempdir().unwrap();
        let (target, link) = (root.path().join("target"), root.path().join("link"));
        fs::write(&target, "old").unwrap();
        std::os::unix::fs::symlink(&target, &link).unwrap();
        write_whole(&link, b"new").unwrap();
        assert_eq!(read_text(&target).unwrap(), "new");
    }
}
