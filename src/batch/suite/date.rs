//! The day that a set is stamped with.

use std::fmt;
use std::str::FromStr;
use std::time::SystemTime;

use serde::Deserialize;
use toml::value::Datetime;

const SECONDS_PER_DAY: u64 = 24 * 60 * 60;

/// Read and shown as `YYYY-MM-DD`.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "toml::Value")]
pub struct Date(toml::value::Date);

impl Date {
    /// In UTC. As in reproducible builds, `SOURCE_DATE_EPOCH` overrides the clock.
    pub fn today() -> Self {
        let fixed = std::env::var("SOURCE_DATE_EPOCH").ok();
        let fixed = fixed.and_then(|seconds| seconds.parse::<u32>().ok());
        let now = || {
            SystemTime::UNIX_EPOCH
                .elapsed()
                .unwrap_or_default()
                .as_secs()
        };
        Self::after_epoch(fixed.map_or_else(now, u64::from) / SECONDS_PER_DAY)
    }

    fn after_epoch(mut days: u64) -> Self {
        let (mut year, mut month) = (1970, 1);
        while let Some(left) = days.checked_sub(days_in(year, month)) {
            days = left;
            (year, month) = (year + u16::from(month / 12), month % 12 + 1);
        }
        let day = days as u8 + 1;
        Self(toml::value::Date { year, month, day })
    }
}

fn days_in(year: u16, month: u8) -> u64 {
    let is_leap = year.is_multiple_of(4) && !year.is_multiple_of(100) || year.is_multiple_of(400);
    match month {
        2 => 28 + u64::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl FromStr for Date {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let date = text.parse().ok().and_then(|moment: Datetime| moment.date);
        date.map(Self).ok_or("expected a date such as 2025-03-31")
    }
}

impl TryFrom<toml::Value> for Date {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        match value {
            toml::Value::String(text) => text.parse(),
            toml::Value::Datetime(moment) => moment.to_string().parse(),
            other => other.to_string().parse(),
        }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_are_counted_through_leap_years() {
        let cases = [
            (0, "1970-01-01"),
            (11_016, "2000-02-29"),
            (20_088, "2024-12-31"),
            (47_541, "2100-03-01"),
        ];
        for (days, expected) in cases {
            assert_eq!(Date::after_epoch(days).to_string(), expected);
        }
    }
}
