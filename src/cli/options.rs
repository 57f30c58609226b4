//! The groups of options that several commands share.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::RangedU64ValueParser;
use num_bigint::BigInt;

use crate::budget::Budget;
use crate::claim::parse_claim;
use crate::error::{Error, Result};
use crate::frontend::Sources;

/// The output path that stands for standard output.
pub const STANDARD_OUTPUT: &str = "-";

/// The program to analyse, and how to compile it.
#[derive(Args, Clone, Debug)]
pub struct Harness {
    /// Sources or LLVM modules, linked together: .c, .cc, .cpp, .cxx, .rs, .ll, .bc
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]", help_heading = "Compiling")]
    pub defines: Vec<String>,
    /// Search this folder for headers
    #[arg(short = 'I', value_name = "DIR", help_heading = "Compiling")]
    pub include_dirs: Vec<PathBuf>,
    /// Pass a flag to the compiler, such as -std=c++20
    #[arg(long = "cflag", value_name = "FLAG", allow_hyphen_values = true)]
    #[arg(help_heading = "Compiling")]
    pub compiler_flags: Vec<String>,
    /// Report signed overflow as a fault; it wraps otherwise
    #[arg(long, help_heading = "Compiling")]
    pub check_overflow: bool,
    /// The function where a run starts
    #[arg(
        long,
        value_name = "NAME",
        default_value = "main",
        help_heading = "Compiling"
    )]
    pub entry: String,
}

impl Harness {
    pub fn sources(&self) -> Sources {
        Sources {
            files: self.files.clone(),
            defines: self.defines.clone(),
            include_dirs: self.include_dirs.clone(),
            compiler_flags: self.compiler_flags.clone(),
            check_overflow: self.check_overflow,
        }
    }

    /// The arguments that give these options again.
    pub fn arguments(&self) -> Vec<OsString> {
        let joined = |flag: &str, value: &OsStr| OsString::from_iter([flag.as_ref(), value]);
        let mut arguments = Vec::from_iter(self.files.iter().map(OsString::from));
        arguments.extend(self.defines.iter().map(|name| joined("-D", name.as_ref())));
        arguments.extend(
            self.include_dirs
                .iter()
                .map(|dir| joined("-I", dir.as_ref())),
        );
        arguments.extend(
            self.compiler_flags
                .iter()
                .map(|flag| joined("--cflag=", flag.as_ref())),
        );
        arguments.extend(self.check_overflow.then(|| "--check-overflow".into()));
        arguments.extend((self.entry != "main").then(|| joined("--entry=", self.entry.as_ref())));
        arguments
    }
}

#[derive(Args, Clone, Debug)]
pub struct Claims {
    /// A claim, in place of those in the program; repeat it for several
    #[arg(long = "claim", value_name = "TEXT", allow_hyphen_values = true)]
    pub claims: Vec<String>,
}

impl Claims {
    /// The claims, so that a mistake in one shows before anything is compiled.
    pub fn checked(&self) -> Result<Vec<String>> {
        self.claims
            .iter()
            .map(|text| Ok(parse_claim(text)?.text))
            .collect()
    }
}

type Assignment = (String, Vec<BigInt>);

#[derive(Args, Clone, Debug)]
pub struct FixedInputs {
    /// The value of an input, with an array given flat; repeat it for several
    #[arg(long = "input", value_name = "NAME=V[,V...]", value_parser = assignment)]
    inputs: Vec<Assignment>,
}

impl FixedInputs {
    pub fn checked(&self) -> Result<Vec<Assignment>> {
        let mut seen = HashSet::new();
        match self.inputs.iter().find(|(name, _)| !seen.insert(name)) {
            Some((name, _)) => Err(Error::input(format!(
                "the input `{name}` is given twice; a second input of that name is `{name}#2`"
            ))),
            None => Ok(self.inputs.clone()),
        }
    }
}

fn assignment(text: &str) -> Result<Assignment, String> {
    let (name, values) = text.rsplit_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), integers(values)?))
}

/// Integers between commas or spaces. Brackets are ignored, so that a report's can be pasted.
pub fn integers(text: &str) -> Result<Vec<BigInt>, String> {
    let words = text.split(|c: char| c.is_whitespace() || ",[]{}".contains(c));
    let read = |word: &str| integer(word).ok_or_else(|| format!("`{word}` is not an integer"));
    words.filter(|word| !word.is_empty()).map(read).collect()
}

fn integer(word: &str) -> Option<BigInt> {
    match word.to_lowercase().as_str() {
        "false" => Some(0.into()),
        "true" => Some(1.into()),
        word if word.trim_start_matches('-').starts_with("0x") => {
            BigInt::parse_bytes(word.replacen("0x", "", 1).as_bytes(), 16)
        }
        word => word.parse().ok(),
    }
}

/// Which solvers to run.
#[derive(Args, Clone, Debug)]
pub struct Solving {
    /// Use this solver; repeat it for several [default: all that are found]
    #[arg(long = "solver", value_name = "NAME", help_heading = "Solving")]
    pub solvers: Vec<String>,
    /// How many solvers may run at once [default: the number of cores]
    #[arg(long, short, value_name = "N", value_parser = positive(), help_heading = "Solving")]
    pub jobs: Option<usize>,
}

/// How much time and memory to use.
#[derive(Args, Clone, Debug)]
pub struct Limits {
    /// Give up after this long; 0 for never
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    #[arg(help_heading = "Limits")]
    pub timeout: Duration,
    /// Give up at this much memory, such as 512M or 4G [default: 80% of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = bytes, help_heading = "Limits")]
    pub memory: Option<u64>,
}

impl Limits {
    pub fn time(&self) -> Option<Duration> {
        Some(self.timeout).filter(|timeout| !timeout.is_zero())
    }

    pub fn bytes(&self) -> Option<u64> {
        self.memory.or_else(|| Some(machine_memory()? / 5 * 4))
    }

    /// Starts the clock.
    pub fn budget(&self) -> Budget {
        Budget::new(self.time(), self.bytes())
    }
}

/// The memory of the machine or, if that is less, of the container.
fn machine_memory() -> Option<u64> {
    let read = |path| std::fs::read_to_string(path).ok();
    let installed = read("/proc/meminfo")?;
    let kilobytes = installed
        .strip_prefix("MemTotal:")?
        .split_whitespace()
        .next()?;
    let quotas = [
        "/sys/fs/cgroup/memory.max",
        "/sys/fs/cgroup/memory/memory.limit_in_bytes",
    ];
    let quotas = quotas
        .into_iter()
        .filter_map(|path| read(path)?.trim().parse().ok());
    quotas.chain([kilobytes.parse::<u64>().ok()? * 1024]).min()
}

pub fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

/// Reads a number followed by one of `units`, and returns it in the unit worth 1.
fn quantity(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let text = text.trim().to_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let (_, worth) = units
        .iter()
        .find(|(names, _)| names.split('|').any(|name| name == &text[number.len()..]))?;
    Some(number.trim_end().parse::<f64>().ok()? * worth)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    quantity(
        text,
        &[("|s", 1.0), ("ms", 0.001), ("m|min", 60.0), ("h", 3600.0)],
    )
    .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
    .ok_or("expected a number of seconds, such as 30 or 0.5")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    const KIB: f64 = 1024.0;
    const UNITS: &[(&str, f64)] = &[
        ("|b", 1.0),
        ("k|kb|kib", KIB),
        ("m|mb|mib", KIB * KIB),
        ("g|gb|gib", KIB * KIB * KIB),
        ("t|tb|tib", KIB * KIB * KIB * KIB),
    ];
    // A bare 512 is surely meant as megabytes, but that would be a guess.
    quantity(text, UNITS)
        .filter(|&bytes| bytes >= KIB * KIB)
        .map(|bytes| bytes as u64)
        .ok_or("expected a size of at least 1M, with its unit, such as 512M or 4G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_times_take_units() {
        assert_eq!(bytes("512M"), Ok(512 << 20));
        assert_eq!(bytes("1.5 GiB"), Ok(3 << 29));
        assert_eq!(bytes("2097152"), Ok(2 << 20));
        assert_eq!(seconds("0.5"), Ok(Duration::from_millis(500)));
        assert_eq!(seconds("2m"), Ok(Duration::from_secs(120)));
    }

    #[test]
    fn inputs_are_read_as_people_write_them() {
        let expected = ("a#2".to_owned(), [1, -31, 1, 0].map(BigInt::from).to_vec());
        assert_eq!(assignment("a#2=1,-31,1,0"), Ok(expected.clone()));
        assert_eq!(assignment("a#2 = [+1, -0x1F] [true, False]"), Ok(expected));
        assert_eq!(assignment("a=1.5"), Err("`1.5` is not an integer".into()));
    }

    #[test]
    fn other_sizes_and_times_are_refused() {
        for text in ["", "-1", "nan", "inf", "4X", "G", "1,5"] {
            assert!(bytes(text).is_err() && seconds(text).is_err(), "{text}");
        }
        assert!(bytes("512").is_err());
    }
}
