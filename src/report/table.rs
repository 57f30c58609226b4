//! Text in aligned columns.

use super::style::{FAINT, paint};

/// `rows` under a faint `heading`, each column as wide as its widest cell. Cells hold no colour.
pub fn table<const N: usize>(heading: [&str; N], rows: &[[String; N]]) -> String {
    let heading = heading.map(str::to_owned);
    let width = |column: usize| {
        let cells = rows.iter().chain([&heading]);
        cells.map(|row| row[column].chars().count()).max()
    };
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let line = |row: &[String; N]| {
        let padded = row.iter().zip(widths);
        let padded = padded.map(|(cell, width)| format!("{cell:width$}  "));
        String::from_iter(padded).trim_end().to_owned() + "\n"
    };
    paint(FAINT, line(&heading).trim_end()) + "\n" + &String::from_iter(rows.iter().map(line))
}
