//! The values of inputs: under their source names, with a matrix as rows.

use num_bigint::BigInt;
use serde_json::{Map, Value, json};

use super::printable;
use crate::engine::InputValue;

const LINE_WIDTH: usize = 80;
const MOST_LINES_PER_INPUT: usize = 32;

/// Arrays of any rank are flat, as `--input` takes them.
pub fn json(inputs: &[InputValue]) -> Value {
    let entry = |input: &InputValue| {
        let value = match (input.shape.as_slice(), input.elements.as_slice()) {
            ([], [scalar]) => json!(scalar.to_string()),
            (_, elements) => json!(strings(elements)),
        };
        (input.name.clone(), value)
    };
    Map::from_iter(inputs.iter().map(entry)).into()
}

pub fn strings(numbers: &[BigInt]) -> Vec<String> {
    numbers.iter().map(BigInt::to_string).collect()
}

/// A line or more for each input, indented.
pub fn text(inputs: &[InputValue]) -> String {
    inputs
        .iter()
        .map(|input| assignment(&input.name, &input.shape, &input.elements))
        .collect()
}

/// `name = value`, where later lines of the value start under the first.
pub fn assignment(name: &str, shape: &[usize], elements: &[BigInt]) -> String {
    let mut lines = lines(shape, &strings(elements));
    if lines.len() > MOST_LINES_PER_INPUT {
        lines.truncate(MOST_LINES_PER_INPUT - 1);
        lines.push(format!(
            "… {} elements in all; --json lists them",
            elements.len()
        ));
    }
    let opening = format!("    {} = ", printable(name));
    let line_break = format!("\n{}", " ".repeat(opening.chars().count()));
    format!("{opening}{}\n", lines.join(&line_break))
}

fn lines(shape: &[usize], elements: &[String]) -> Vec<String> {
    let Some(&row_length) = shape.last() else {
        return elements.to_vec();
    };
    let width = elements.iter().map(String::len).max().unwrap_or(0);
    let per_line = LINE_WIDTH / (width + 2);
    let in_columns = shape.len() > 1 || row_length > per_line;
    let width = if in_columns { width } else { 0 };
    let line = |cells: &[String]| {
        Vec::from_iter(cells.iter().map(|cell| format!("{cell:>width$}"))).join(", ")
    };
    let row = |row: &[String]| {
        format!(
            "[{}]",
            Vec::from_iter(row.chunks(per_line).map(line)).join(",\n ")
        )
    };
    let rows = Vec::from_iter(elements.chunks(row_length.max(1)).map(row));
    rows.iter()
        .flat_map(|row| row.lines())
        .map(str::to_owned)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(shape: &[usize], elements: impl IntoIterator<Item = i32>) -> String {
        assignment(
            "x",
            shape,
            &Vec::from_iter(elements.into_iter().map(BigInt::from)),
        )
    }

    #[test]
    fn a_matrix_is_shown_as_rows() {
        assert_eq!(shown(&[], [-5]), "    x = -5\n");
        assert_eq!(shown(&[3], [1, 20, 3]), "    x = [1, 20, 3]\n");
        assert_eq!(
            shown(&[2, 2], [1, 20, 3, 4]),
            "    x = [ 1, 20]\n        [ 3,  4]\n"
        );
    }

    #[test]
    fn a_long_array_is_cut_short_and_says_so() {
        let text = shown(&[10_000], 0..10_000);
        assert_eq!(text.lines().count(), MOST_LINES_PER_INPUT);
        assert!(text.ends_with("… 10000 elements in all; --json lists them\n"));
    }
}
