//! Generated C programs, on which the tool must agree with a native run of every input and draw.
//!
//! `DIFFERENTIAL_CASES` and `DIFFERENTIAL_SEED` set how many programs are tried, and the first seed.
//! `DIFFERENTIAL_BRIEF` keeps to `eval` and `verify` with default options, which is far quicker.

mod generator;
mod native;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use serde_json::{Value, json};

use self::native::{Answers, Truth};
use crate::support::{Outcome, Scratch};

const DEFAULT_CASES: u64 = 36;
/// How many programs one native compilation takes.
const BATCH: usize = 50;
const PRELUDE: &str = include_str!("prelude.h");
const QUANTITIES: [&str; 2] = ["P(hit)", "E(v)"];

// The lengths of these lists have no common factor, so that the seeds go through all combinations.
const ENCODINGS: [&str; 7] = [
    "auto", "real", "counting", "unary", "order", "paper", "auto",
];
const OMISSIONS: [&str; 9] = [
    "--unwind 0",
    "--prune 0.125",
    "--unwind 1",
    "--filter 0.1",
    "--unwind 2",
    "--prune 0.5",
    "--unwind 3",
    "--filter 0.4",
    "--unwind 1 --prune 0.25",
];

#[test]
fn generated_programs_agree_with_native_runs() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = setting("DIFFERENTIAL_SEED", 0);
    let end = first + setting("DIFFERENTIAL_CASES", DEFAULT_CASES);
    let mut failed = Vec::new();
    for start in (first..end).step_by(BATCH) {
        let seeds = start..end.min(start + BATCH as u64);
        for (seed, truth) in native::run(seeds.clone()) {
            let case = Case::new(seed, &truth);
            if std::panic::catch_unwind(|| case.check()).is_err() {
                eprintln!(
                    "case.c for seed {seed} is:\n{}",
                    case.scratch.read("case.c")
                );
                failed.push(seed);
            }
        }
        eprintln!(
            "{} programs tried, {} failed",
            seeds.end - first,
            failed.len()
        );
    }
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}

struct Case<'a> {
    seed: u64,
    truth: &'a Truth,
    /// One admitted input.
    chosen: i8,
    /// A common denominator of each quantity's values.
    scales: [BigInt; 2],
    /// The quantity whose extremes are checked.
    focus: usize,
    scratch: Scratch,
}

impl<'a> Case<'a> {
    /// The harness also records the native results, scaled, as the values `native_0` and `native_1`.
    fn new(seed: u64, truth: &'a Truth) -> Self {
        let chosen = *fastrand::Rng::with_seed(seed).choice(truth.keys()).unwrap();
        let scales = [0, 1].map(|which| {
            truth.values().fold(BigInt::from(1), |scale, it| {
                scale.lcm(it.plain[which].denom())
            })
        });
        let mut expect = format!("plinko_value(\"chosen\", x == {chosen});");
        for (which, scale) in scales.iter().enumerate() {
            let entry = |(&input, it): (&i8, &Answers)| {
                format!("[{}] = {},", input as u8, &it.plain[which] * scale)
            };
            let table: String = truth.iter().map(entry).collect();
            expect += &format!("static const int64_t native_{which}[256] = {{{table}}};");
            expect += &format!("plinko_value(\"native_{which}\", native_{which}[(uint8_t)x]);");
        }
        let (scratch, body) = (Scratch::new(), generator::program(seed));
        scratch.write(
            "case.c",
            format!("{PRELUDE}#define EXPECT(x) {expect}\nint main(void) {{\n{body}}}\n"),
        );
        Self {
            seed,
            truth,
            chosen,
            scales,
            focus: (seed % 2) as usize,
            scratch,
        }
    }

    fn check(&self) {
        let omission = OMISSIONS[self.seed as usize % OMISSIONS.len()];
        self.check_exact_values();
        self.check_verdicts();
        if is_brief() {
            return;
        }
        self.check_bounds();
        self.check_intervals(omission);
        self.check_cautious_verdicts(omission);
    }

    fn check_exact_values(&self) {
        let (outcome, expected) = self.eval("");
        let values = expected
            .iter()
            .map(|(expression, value)| (*expression, value.to_string()));
        outcome
            .exits(0)
            .has(json!({"values": Value::from_iter(values)}));
    }

    fn check_verdicts(&self) {
        let verdicts = self
            .claims()
            .map(|(_, holds)| json!({"verdict": verdict(holds)}));
        let report = self
            .verify("")
            .exits(1)
            .has(json!({"claims": verdicts}))
            .json();
        let witness =
            |claim: usize| parse::<i8>(&report["claims"][claim]["counterexample"]["inputs"]["x"]);
        assert_eq!(self.value_at(witness(3)), self.extremes()[1]);
        assert_eq!(witness(4), self.chosen);
    }

    fn check_bounds(&self) {
        let report = self
            .run("bounds", &format!("--expr '{}'", QUANTITIES[self.focus]))
            .exits(0)
            .json();
        for (end, expected) in ["min", "max"].into_iter().zip(self.extremes()) {
            assert_eq!(&parse::<BigRational>(&report[end]["value"]), expected);
            let input = report[end]["inputs"].get("x").map_or(self.chosen, parse);
            assert_eq!(self.value_at(input), expected);
        }
    }

    /// Leaving runs out gives intervals that hold the true values. An end may be infinite.
    fn check_intervals(&self, omission: &str) {
        let (outcome, expected) = self.eval(omission);
        let outcome = outcome.exits(0);
        for (expression, exact) in expected {
            let value = &outcome.json()["values"][expression];
            let end = |name| {
                Some(value.get(name).unwrap_or(value))
                    .filter(|end| !end.is_null())
                    .map(parse::<BigRational>)
            };
            let holds = end("lower").is_none_or(|lower| lower <= exact)
                && end("upper").is_none_or(|upper| exact <= upper);
            assert!(holds, "{expression} is {exact}, unlike in {outcome}");
        }
    }

    fn check_cautious_verdicts(&self, omission: &str) {
        let outcome = self.verify(omission);
        for (place, (claim, holds)) in self.claims().into_iter().enumerate() {
            let given = &outcome.json()["claims"][place]["verdict"];
            assert!(
                given == "unknown" || given == verdict(holds),
                "{claim} is {holds}, unlike in {outcome}"
            );
        }
    }

    /// Each quantity equals the native one on all inputs, and its greatest value is reached. The
    /// last claim is off by the smallest step, on one input alone.
    fn claims(&self) -> [(String, bool); 5] {
        let (focus, greatest) = (self.focus, self.extremes()[1]);
        let (quantity, scale) = (QUANTITIES[focus], &self.scales[focus]);
        [
            (format!("{} * P(hit) == native_0", self.scales[0]), true),
            (format!("{} * E(v) == native_1", self.scales[1]), true),
            (format!("{quantity} <= {greatest}"), true),
            (format!("{quantity} < {greatest}"), false),
            (
                format!("{scale} * {quantity} >= native_{focus} + chosen"),
                false,
            ),
        ]
    }

    fn verify(&self, options: &str) -> Outcome {
        let claims = self
            .claims()
            .map(|(claim, _)| format!("--claim '{claim}' "))
            .concat();
        self.run("verify", &(claims + options))
    }

    /// With the observations, unless they rule the chosen input out. Also gives the right values.
    fn eval(&self, options: &str) -> (Outcome, Vec<(&str, BigRational)>) {
        let Answers { plain, observed } = &self.truth[&self.chosen];
        let (define, expected) = match observed.is_empty() {
            true => ("", QUANTITIES.into_iter().zip(plain.clone()).collect()),
            false => ("-DOBSERVING", observed.clone()),
        };
        let expressions: String = expected
            .iter()
            .map(|(expression, _)| format!("--expr '{expression}' "))
            .collect();
        (
            self.run(
                "eval",
                &format!("{define} --input x={} {expressions} {options}", self.chosen),
            ),
            expected,
        )
    }

    fn run(&self, command: &str, options: &str) -> Outcome {
        let encoding = if is_brief() {
            "auto"
        } else {
            ENCODINGS[self.seed as usize % ENCODINGS.len()]
        };
        self.scratch.plinko(&format!(
            "{command} case.c --json --timeout 120 --encoding {encoding} {options}"
        ))
    }

    fn value_at(&self, input: i8) -> &BigRational {
        &self.truth[&input].plain[self.focus]
    }

    fn extremes(&self) -> [&BigRational; 2] {
        let values = || {
            self.truth
                .values()
                .map(|answers| &answers.plain[self.focus])
        };
        [values().min().unwrap(), values().max().unwrap()]
    }
}

fn is_brief() -> bool {
    std::env::var_os("DIFFERENTIAL_BRIEF").is_some()
}

fn verdict(holds: bool) -> &'static str {
    if holds { "proved" } else { "refuted" }
}

fn parse<T: std::str::FromStr>(number: &Value) -> T {
    let parsed = number.as_str().and_then(|text| text.parse().ok());
    parsed.unwrap_or_else(|| panic!("{number} is not an exact number"))
}
