//! Running clang and rustc, without optimisation, to get each file as LLVM IR.

use std::ffi::OsString;
use std::num::NonZero;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use regex_lite::Regex;
use tempfile::TempDir;

use super::{Sources, runtime, toolchain};
use crate::budget::Budget;
use crate::error::{Diagnostic, Error, Result};
use crate::{files, process};

/// How source lines name the folder of the built-in headers.
pub const BUILT_IN_FOLDER: &str = "<plinko>";

/// For every use of clang. Fusing `a * b + c` would make floats depend on the processor.
pub const CLANG_FLAGS: &[&str] = &[
    "-S",
    "-emit-llvm",
    "-O0",
    "-w",
    "-ffp-contract=off",
    "-fno-stack-protector",
    "-o-",
];

const C_FLAGS: &[&str] = &["-xc"];

const CXX_FLAGS: &[&str] = &[
    "-xc++",
    "-std=gnu++17",
    // Checks indices against a container's size rather than its capacity, and puts the code of
    // `std::string` into the module.
    "-D_GLIBCXX_ASSERTIONS",
    // Marks the end of each temporary, whose stale contents would keep states from merging.
    "-Xclang",
    "-fsanitize-address-use-after-scope",
];

/// For every use of rustc. A panic is a fault, so nothing need be done to unwind from one.
pub const RUSTC_FLAGS: &[&str] = &[
    "--cap-lints=allow",
    "-Ccodegen-units=1",
    "-Cdebug-assertions=off",
    "-Cpanic=abort",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Cxx,
    Rust,
    Llvm,
}

const EXTENSIONS: &[(&str, Language)] = &[
    ("c", Language::C),
    ("cc", Language::Cxx),
    ("cpp", Language::Cxx),
    ("cxx", Language::Cxx),
    ("c++", Language::Cxx),
    ("rs", Language::Rust),
    ("ll", Language::Llvm),
    ("bc", Language::Llvm),
];

impl Language {
    pub fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let row = (EXTENSIONS.iter()).find(|row| extension.eq_ignore_ascii_case(row.0));
        row.map(|row| row.1).ok_or_else(|| {
            let known: Vec<_> = EXTENSIONS.iter().map(|row| row.0).collect();
            Diagnostic::new(format!("cannot tell the language of `{}`", path.display()))
                .help(format!("the known extensions are .{}", known.join(", .")))
                .into()
        })
    }
}

/// One file's IR, as text or bitcode, not yet checked.
pub struct Unit {
    pub path: PathBuf,
    pub ir: Vec<u8>,
}

/// What a compiler printed: IR, or its complaints.
type Attempt = Result<Vec<u8>, String>;

pub struct Compiler<'a> {
    sources: &'a Sources,
    pub budget: &'a Budget,
    scratch: TempDir,
}

impl<'a> Compiler<'a> {
    pub fn new(sources: &'a Sources, budget: &'a Budget) -> Result<Self> {
        let scratch = tempfile::tempdir()
            .map_err(|cause| Error::input(format!("cannot make a temporary folder: {cause}")))?;
        let compiler = Self {
            sources,
            budget,
            scratch,
        };
        runtime::unpack(runtime::headers(), &compiler.include_folder())?;
        Ok(compiler)
    }

    /// A folder that lasts as long as `self`.
    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    pub fn include_folder(&self) -> PathBuf {
        self.scratch().join("include")
    }

    /// Compiles the files side by side, with `extra_flags` for clang.
    pub fn compile_all(&self, extra_flags: &[&str]) -> Result<Vec<Unit>> {
        let paths = &self.sources.files;
        let next = AtomicUsize::new(0);
        let work = || {
            let claimed = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let claimed = claimed.take_while(|&index| index < paths.len());
            Vec::from_iter(claimed.map(|index| (index, self.compile(index, extra_flags))))
        };
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let mut units = thread::scope(|scope| {
            let helpers = Vec::from_iter((1..cores.min(paths.len())).map(|_| scope.spawn(work)));
            let mut units = work();
            for helper in helpers {
                units.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
            }
            units
        });
        units.sort_by_key(|&(index, _)| index);
        units.into_iter().map(|(_, unit)| unit).collect()
    }

    fn compile(&self, index: usize, extra_flags: &[&str]) -> Result<Unit> {
        let path = self.sources.files[index].clone();
        let language = Language::of(&path)?;
        let bytes = files::read(&path)?;
        let blank = bytes.len() < 16 && files::decode(&bytes).trim().is_empty();
        if blank && (language == Language::Llvm || self.sources.files.len() == 1) {
            return Err(Error::input(format!("`{}` is empty", path.display())));
        }
        let attempt = match language {
            Language::Llvm => Ok(bytes),
            Language::Rust => self.compile_rust(&path, &bytes, index)?,
            _ => self.compile_c_family(&path, &bytes, language, extra_flags)?,
        };
        match attempt {
            Ok(ir) => Ok(Unit { path, ir }),
            Err(complaints) => Err(Error::input(format!(
                "`{}` does not compile:\n{complaints}",
                path.display()
            ))),
        }
    }

    fn compile_c_family(
        &self,
        path: &Path,
        bytes: &[u8],
        language: Language,
        extra_flags: &[&str],
    ) -> Result<Attempt> {
        let dialects: &[&[&[&str]]] = match language {
            Language::Cxx => &[&[CXX_FLAGS], &[CXX_FLAGS, &["-std=gnu++2b"]]],
            // To a Unix compiler `.C` is C++, and elsewhere it is C in capitals.
            _ if path.extension() == Some("C".as_ref()) => &[&[C_FLAGS], &[CXX_FLAGS]],
            _ => &[&[C_FLAGS]],
        };
        let path = not_an_option(path);
        let mut remapped = self.remap(&path, bytes)?;
        first_that_compiles(dialects, |dialect| {
            loop {
                let mut clang = self.clang(&[&dialect.concat(), extra_flags].concat())?;
                clang.args(&remapped).arg(&path);
                let attempt = self.run(clang)?;
                let header = attempt.as_ref().err().and_then(|text| wide_header(text));
                let more = match header {
                    Some(header) => self.remap(&header, &files::read(&header)?)?,
                    None => Vec::new(),
                };
                if more.is_empty() || remapped.len() > MAX_REMAPPING_FLAGS {
                    return Ok(attempt);
                }
                remapped.extend(more);
            }
        })
    }

    fn clang(&self, flags: &[&str]) -> Result<Command> {
        let Sources {
            defines,
            include_dirs,
            compiler_flags,
            check_overflow,
            ..
        } = self.sources;
        let include = self.include_folder();
        let mut clang = Command::new(toolchain::clang()?);
        clang.args(CLANG_FLAGS).args(flags);
        clang.args(["-gline-tables-only", "-fdebug-compilation-dir=."]);
        let renamed = format!("{}={BUILT_IN_FOLDER}", include.display());
        clang.arg(format!("-fdebug-prefix-map={renamed}"));
        clang.args((!check_overflow).then_some("-fwrapv"));
        clang.args(defines.iter().flat_map(|define| ["-D", define]));
        for folder in include_dirs {
            clang.arg("-I").arg(folder);
        }
        clang.arg("-I").arg(include).args(compiler_flags);
        Ok(clang)
    }

    /// The flags that make clang read a copy of `path` in UTF-8, unless it is in UTF-8 already.
    fn remap(&self, path: &Path, bytes: &[u8]) -> Result<Vec<OsString>> {
        let Some(copy) = self.utf8_copy(bytes)? else {
            return Ok(Vec::new());
        };
        let pair = [path.as_os_str(), copy.as_os_str()].join(";".as_ref());
        let flags = ["-Xclang", "-remap-file", "-Xclang"].map(OsString::from);
        Ok(flags.into_iter().chain([pair]).collect())
    }

    fn utf8_copy(&self, bytes: &[u8]) -> Result<Option<PathBuf>> {
        static COPIES: AtomicUsize = AtomicUsize::new(0);
        if str::from_utf8(bytes).is_ok() && !bytes.contains(&0) {
            return Ok(None);
        }
        let copy = (self.scratch()).join(format!("copy{}", COPIES.fetch_add(1, Relaxed)));
        files::write_whole(&copy, files::decode(bytes).as_bytes())?;
        Ok(Some(copy))
    }

    fn compile_rust(&self, path: &Path, bytes: &[u8], index: usize) -> Result<Attempt> {
        let copy = self.utf8_copy(bytes)?;
        let has_main = Regex::new(r"(?m)^\s*(pub\s+)?fn\s+main\b").expect("a valid pattern");
        let is_program = has_main.is_match(&files::decode(bytes));
        first_that_compiles(&["--edition=2021", "--edition=2024"], |edition| {
            let mut rustc = Command::new(toolchain::rustc()?);
            rustc.args(RUSTC_FLAGS).arg(edition);
            rustc.args(["--emit=llvm-ir=-", "-Cdebuginfo=line-tables-only"]);
            rustc.arg("--out-dir").arg(self.scratch());
            rustc.arg(format!("--crate-name={}", crate_name(path, index)));
            rustc.args(["--crate-type", if is_program { "bin" } else { "cdylib" }]);
            rustc.arg(format!("-Coverflow-checks={}", self.sources.check_overflow));
            let defines = self.sources.defines.iter();
            rustc.args(defines.filter_map(|define| as_cfg(define)));
            if let Some(copy) = &copy {
                let renamed = format!("{}={}", copy.display(), path.display());
                rustc.args(["--remap-path-prefix", &renamed]);
            }
            rustc.arg(copy.clone().unwrap_or_else(|| not_an_option(path)));
            self.run(rustc)
        })
    }

    pub fn run(&self, compiler: Command) -> Result<Attempt> {
        let output = process::output(compiler, self.budget)?;
        if output.status.success() {
            return Ok(Ok(output.stdout));
        }
        let include = self.include_folder().display().to_string();
        let complaints = String::from_utf8_lossy(&output.stderr).replace(&include, BUILT_IN_FOLDER);
        Ok(Err(match complaints.trim_end() {
            "" => format!("the compiler ended with {}", output.status),
            text => text.to_owned(),
        }))
    }
}

/// Ends the search for headers in UTF-16 even if remapping one has no effect.
const MAX_REMAPPING_FLAGS: usize = 400;

/// The header that clang refused for being in UTF-16.
fn wide_header(complaints: &str) -> Option<PathBuf> {
    let (_, rest) = complaints.split_once("byte order mark detected in '")?;
    Some(rest.split_once("', but")?.0.into())
}

/// Tries each dialect in turn. If none will do, the complaints are those about the first.
fn first_that_compiles<D: Copy>(
    dialects: &[D],
    mut compile: impl FnMut(D) -> Result<Attempt>,
) -> Result<Attempt> {
    let mut first_complaints = None;
    for &dialect in dialects {
        match compile(dialect)? {
            Ok(ir) => return Ok(Ok(ir)),
            Err(complaints) => first_complaints.get_or_insert(complaints),
        };
    }
    Ok(Err(first_complaints.unwrap_or_default()))
}

/// Compilers take a leading `-` for an option and a leading `@` for a file of options.
pub fn not_an_option(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes() {
        [b'-' | b'@', ..] => Path::new(".").join(path),
        _ => path.to_owned(),
    }
}

/// `-DNAME` is Rust's `cfg(NAME)`, and `-DNAME=V` its `cfg(NAME = "V")`.
fn as_cfg(define: &str) -> Option<String> {
    match define.split_once('=') {
        _ if define.split('=').next()?.contains('(') => None,
        Some((name, value)) => Some(format!("--cfg={name}={value:?}")),
        None => Some(format!("--cfg={define}")),
    }
}

/// The file's own name, which call stacks show, as far as a crate may bear it.
fn crate_name(path: &Path, index: usize) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    match index {
        0 if !["std", "core", "alloc"].contains(&&*name) => name,
        _ => format!("{name}_{index}"),
    }
}
