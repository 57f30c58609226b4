//! Command lines for a POSIX shell, each on one line whatever its arguments hold.

use std::ffi::{OsStr, OsString};

/// The line that runs this program, as the user called it, with `arguments`.
pub fn command_line(arguments: &[OsString]) -> String {
    let program = std::env::args_os().next();
    let program = program.unwrap_or_else(|| env!("CARGO_PKG_NAME").into());
    let words = [&program].into_iter().chain(arguments);
    Vec::from_iter(words.map(|word| quote(word))).join(" ")
}

fn quote(word: &OsStr) -> String {
    let printable = word
        .to_str()
        .filter(|text| !text.contains(char::is_control));
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./=,".contains(c);
    match printable {
        Some(text) if !text.is_empty() && text.chars().all(is_plain) => text.to_owned(),
        Some(text) => format!("'{}'", text.replace('\'', r"'\''")),
        // Quotes would keep a line break as it is, and a job list is split at line breaks.
        None => {
            let octal = word
                .as_encoded_bytes()
                .iter()
                .map(|byte| format!("\\{byte:03o}"));
            format!("\"$(printf '{}')\"", String::from_iter(octal))
        }
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::ffi::OsStrExt;
    use std::process::Command;

    use super::*;

    #[test]
    fn the_shell_reads_back_every_word() {
        let words: [&[u8]; 6] = [
            b"",
            b"--a=b",
            b"it's $HOME; `x`",
            b"a\nb",
            b"\xFF%s",
            "é|".as_bytes(),
        ];
        for word in words {
            let quoted = quote(OsStr::from_bytes(word));
            assert!(!quoted.contains('\n'));
            let script = format!("printf %s. {quoted}");
            let output = Command::new("sh").args(["-c", &script]).output().unwrap();
            assert_eq!(output.stdout, [word, b"."].concat());
        }
    }
}
