//! The values that a parameter takes: one, a list, or a range.

use serde::{Deserialize, Serialize};
use toml::Value;

const MAX_RANGE_LENGTH: usize = 10_000;

/// Never empty.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
pub struct Sweep(pub Vec<Setting>);

#[derive(Serialize)]
#[serde(untagged)]
pub enum Setting {
    /// Whether the macro is defined at all.
    Switch(bool),
    Text(String),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Range {
    from: i64,
    to: i64,
    step: Option<i64>,
    times: Option<i64>,
}

impl Setting {
    pub fn define(&self, name: &str) -> Option<String> {
        match self {
            Self::Switch(on) => on.then(|| name.to_owned()),
            Self::Text(text) => Some(format!("{name}={text}")),
        }
    }
}

impl TryFrom<Value> for Setting {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        match value {
            Value::Boolean(on) => Ok(Self::Switch(on)),
            Value::String(text) => Ok(Self::Text(text)),
            Value::Integer(_) | Value::Float(_) => Ok(Self::Text(value.to_string())),
            _ => Err(format!(
                "expected a number, a string or a boolean, found {value}"
            )),
        }
    }
}

impl TryFrom<Value> for Sweep {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let values = match value {
            Value::Array(values) => values,
            Value::Table(range) => {
                let range = range.try_into::<Range>();
                range
                    .map_err(|error| format!("in this range, {}", error.message()))?
                    .values()?
            }
            single => vec![single],
        };
        if values.is_empty() {
            return Err("the parameter takes no value".to_owned());
        }
        values
            .into_iter()
            .map(Setting::try_from)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

impl Range {
    fn values(&self) -> Result<Vec<Value>, String> {
        let (times, step) = match (self.times, self.step) {
            (None, None) => (1, 1),
            (None, Some(step @ 1..)) => (1, step),
            (Some(times @ 2..), None) if self.from > 0 => (times, 0),
            _ => return Err("a range must grow, by a `step` from 1 or `times` from 2".to_owned()),
        };
        let next = |value: &i64| value.checked_mul(times)?.checked_add(step);
        let values = std::iter::successors(Some(self.from), next).take_while(|&v| v <= self.to);
        let values = Vec::from_iter(values.take(MAX_RANGE_LENGTH + 1).map(Value::Integer));
        if values.len() > MAX_RANGE_LENGTH {
            return Err(format!("the range has over {MAX_RANGE_LENGTH} values"));
        }
        Ok(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn defines(text: &str) -> Result<String, String> {
        let Sweep(settings) = Sweep::try_from(text.parse::<Value>().unwrap())?;
        Ok(Vec::from_iter(settings.iter().filter_map(|s| s.define("N"))).join(" "))
    }

    #[test]
    fn each_form_gives_its_values() {
        let cases = [
            ("3", "N=3"),
            ("[0.39, 1.0, 'x y', true, false]", "N=0.39 N=1.0 N=x y N"),
            ("{ from = -1, to = 1 }", "N=-1 N=0 N=1"),
            ("{ from = 2, to = 9, step = 3 }", "N=2 N=5 N=8"),
            ("{ from = 4, to = 16, times = 2 }", "N=4 N=8 N=16"),
        ];
        for (text, expected) in cases {
            assert_eq!(defines(text).as_deref(), Ok(expected));
        }
    }

    #[test]
    fn empty_endless_and_huge_sweeps_are_refused() {
        let cases = [
            "[]",
            "[[1]]",
            "{ from = 2, to = 1 }",
            "{ from = 1, to = 2, step = 0 }",
            "{ from = 0, to = 2, times = 2 }",
            "{ from = 1, to = 9223372036854775807 }",
            "{ from = 1, until = 2 }",
        ];
        for text in cases {
            assert!(defines(text).is_err(), "{text}");
        }
    }
}
