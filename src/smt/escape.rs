//! Users' text, made safe for each place where a script can hold it.

const MAX_STEM_LENGTH: usize = 24;

/// A simple symbol that resembles `name`. The suffix keeps it apart from reserved words, from the
/// printer's own names, which have no underscore, and from every symbol with another `number`.
pub fn symbol(name: &str, number: usize) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric());
    let mut stem = Vec::from_iter(words.filter(|word| !word.is_empty())).join("_");
    stem.truncate(MAX_STEM_LENGTH);
    if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) {
        stem.insert(0, 'x');
    }
    format!("{stem}_{number}")
}

/// One line of printable ASCII that is safe in a comment and between the bars of a quoted symbol.
/// Parentheses stay; what could end a token or mislead a line-based checker becomes `<U+XXXX>`.
pub fn line(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if matches!(c, ' '..='~') && !matches!(c, '|' | '\\' | '"' | ';') {
            safe.push(c);
        } else {
            safe.push_str(&format!("<U+{:04X}>", u32::from(c)));
        }
    }
    safe
}

/// `text` as comment lines. Only control characters can end a comment, so the rest stays readable.
pub fn comment(text: &str) -> String {
    let printable = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => line(&c.to_string()),
    };
    let commented = |text: &str| format!("; {}\n", String::from_iter(text.chars().map(printable)));
    text.lines().map(commented).collect()
}
