//! Symbols as people write them, and whose code they are.

use cpp_demangle::{DemangleOptions, Symbol};

use super::compile::BUILT_IN_FOLDER;

/// A file whose path holds one of these is not the user's.
const LIBRARY_FOLDERS: &[&str] = &[
    BUILT_IN_FOLDER,
    "/usr/include/",
    "/usr/lib/",
    "/include/c++/",
    "/lib/clang/",
    "/lib/rustlib/",
    "/rustc/",
    "/rust/deps/",
];

/// Nor, where there is no file to go by, is a function whose name starts with one of these.
const LIBRARY_NAMES: &[&str] = &["std::", "__gnu_cxx::", "core::", "alloc::"];

pub fn is_user_file(path: &str) -> bool {
    !LIBRARY_FOLDERS.iter().any(|part| path.contains(part))
}

/// `name` is demangled.
pub fn is_user_function(name: &str) -> bool {
    !LIBRARY_NAMES.iter().any(|start| name.starts_with(start))
}

/// The path of a Rust symbol, without its hash. `None` for a symbol of another language.
pub fn rust_path(symbol: &str) -> Option<String> {
    // The older Rust scheme is C++'s, with a hash of 16 digits as the last component.
    let is_hashed = |(_, tail): (&str, &str)| tail.as_bytes().get(16) == Some(&b'E');
    let is_rust = symbol.starts_with("_R") || symbol.rsplit_once("17h").is_some_and(is_hashed);
    let demangled = is_rust.then(|| rustc_demangle::try_demangle(symbol).ok())??;
    Some(format!("{demangled:#}"))
}

/// The qualified name, without parameters.
pub fn readable(symbol: &str) -> String {
    (rust_path(symbol).or_else(|| cxx_name(symbol))).unwrap_or_else(|| symbol.to_owned())
}

fn cxx_name(symbol: &str) -> Option<String> {
    // A bare letter such as `f` would be read as a type.
    let symbol = symbol
        .starts_with("_Z")
        .then(|| Symbol::new(symbol).ok())??;
    let options = DemangleOptions::new().no_params().no_return_type();
    symbol.demangle_with_options(&options).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_is_demangled() {
        assert_eq!(readable("f"), "f");
        assert_eq!(readable("_ZN4Deck4dealEi"), "Deck::deal");
        assert_eq!(readable("_ZN4deck4deal17h1854dee5fd9945b4E"), "deck::deal");
        assert_eq!(readable("_RNvCsgEmfK2I1SDS_4deck4deal"), "deck::deal");
        assert_eq!(rust_path("_ZN4Deck4dealE"), None);
    }
}
