//! The files under `runtime/`, which are built into the binary.

use std::path::Path;

use crate::error::Result;
use crate::files;

macro_rules! embed {
    ($folder:literal: $($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../runtime/", $folder, $name)))),*]
    };
}

/// A path and its contents.
pub type File = (&'static str, &'static str);

const HEADERS: &[File] = embed!("include/": "plinko.h", "PSE.h", "klee/klee.h");

pub const MODELS: &[File] = embed!("":
    "primitives.h",
    "checks.c", "klee.c", "random.c",
    "libc/libc.c", "libc/ctype.c", "libc/format.c", "libc/math.c", "libc/output.c", "libc/stdlib.c",
    "libc/string.c", "libc/system.c",
    "cxx/cxx.cpp", "cxx/exceptions.cpp", "cxx/hashtable.cpp", "cxx/list.cpp", "cxx/support.cpp",
    "cxx/ostream.cpp", "cxx/rtti.cpp", "cxx/stdexcept.cpp", "string.cpp", "cxx/tree.cpp",
    "rust/glue.c", "rust/std.rs",
);

pub const REPLAY: &[File] =
    embed!("replay/": "replay.c", "draws.c", "faults.c", "harness.c", "records.c");

/// The headers that a harness may include without `-I`, each with its text.
pub fn headers() -> &'static [File] {
    HEADERS
}

pub fn unpack(files: &[File], folder: &Path) -> Result<()> {
    let mut files = files.iter();
    files.try_for_each(|(name, text)| files::write_whole(&folder.join(name), text.as_bytes()))
}
