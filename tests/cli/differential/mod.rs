//! Generated C programs, on which the tool must agree with a native run of every input and draw.
//!
//! `DIFFERENTIAL_CASES` and `DIFFERENTIAL_SEED` set how many programs are tried, and the first seed.

mod generator;

use std::collections::BTreeMap;
use std::ops::Range;
use std::process::Command;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use serde_json::{Value, json};

use crate::support::{Outcome, Scratch, repository};

const DEFAULT_CASES: u64 = 36;
/// How many programs one native compilation takes.
const BATCH: usize = 50;
/// The denominator of what `driver.c` prints.
const WHOLE: i64 = 60i64.pow(9);
const PRELUDE: &str = include_str!("prelude.h");
const QUANTITIES: [&str; 2] = ["P(hit)", "E(v)"];

/// The value of each of [`QUANTITIES`], for each admitted input.
type Truth = BTreeMap<i8, [BigRational; 2]>;

#[test]
fn generated_programs_agree_with_native_runs() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = setting("DIFFERENTIAL_SEED", 0);
    let end = first + setting("DIFFERENTIAL_CASES", DEFAULT_CASES);
    let mut failed = Vec::new();
    for start in (first..end).step_by(BATCH) {
        for (seed, truth) in run_natively(start..end.min(start + BATCH as u64)) {
            if std::panic::catch_unwind(|| Case::new(seed, &truth).check()).is_err() {
                eprintln!("seed {seed} is:\n{}", generator::program(seed));
                failed.push(seed);
            }
        }
    }
    assert!(
        failed.is_empty(),
        "{} of {} seeds failed: {failed:?}",
        failed.len(),
        end - first
    );
}

fn run_natively(seeds: Range<u64>) -> BTreeMap<u64, Truth> {
    let mut source =
        format!("{PRELUDE}#define EXPECT(x)\nvoid enumerate_inputs(uint64_t, int (*)(void));\n");
    let mut calls = String::new();
    for seed in seeds.clone() {
        source += &format!(
            "static int program_{seed}(void) {{\n{}}}\n",
            generator::program(seed)
        );
        calls += &format!("enumerate_inputs({seed}, program_{seed});\n");
    }
    let scratch = Scratch::new();
    let programs = scratch.write(
        "programs.c",
        format!("{source}int main(void) {{\n{calls}}}\n"),
    );
    let clang = ["clang-19", "clang"]
        .into_iter()
        .find_map(|name| which::which(name).ok());
    let mut compile = Command::new(clang.expect("clang is installed"));
    compile
        .args(["-w", "-fwrapv", "-I"])
        .arg(repository("runtime/include"));
    compile
        .arg(programs)
        .arg(repository("tests/cli/differential/driver.c"));
    assert!(
        compile
            .arg("-o")
            .arg(scratch.path("native"))
            .status()
            .unwrap()
            .success()
    );
    let output = Command::new(scratch.path("native")).output().unwrap();
    assert!(
        output.status.success(),
        "a native run among seeds {seeds:?} crashed"
    );

    let mut truths: BTreeMap<u64, Truth> = BTreeMap::new();
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let fields: Vec<i64> = line
            .split(' ')
            .map(|field| field.parse().unwrap())
            .collect();
        let [seed, input, probability, units, fraction] = fields[..] else {
            panic!("the driver printed {line:?}");
        };
        let part = |count: i64| BigRational::new(count.into(), WHOLE.into());
        let values = [part(probability), part(fraction) + BigInt::from(units)];
        truths
            .entry(seed as u64)
            .or_default()
            .insert(input as i8, values);
    }
    assert!(truths.keys().copied().eq(seeds));
    truths
}

struct Case<'a> {
    seed: u64,
    truth: &'a Truth,
    /// One admitted input.
    chosen: i8,
    /// A common denominator of each quantity's values.
    scales: [BigInt; 2],
    scratch: Scratch,
}

impl<'a> Case<'a> {
    /// The harness also records the native results, scaled, as the values `native_0` and `native_1`.
    fn new(seed: u64, truth: &'a Truth) -> Self {
        let chosen = *fastrand::Rng::with_seed(seed).choice(truth.keys()).unwrap();
        let scales = [0, 1].map(|which| {
            truth
                .values()
                .fold(BigInt::from(1), |scale, row| scale.lcm(row[which].denom()))
        });
        let mut expect = format!("plinko_value(\"chosen\", x == {chosen});");
        for (which, scale) in scales.iter().enumerate() {
            let entry = |(&input, row): (&i8, &[BigRational; 2])| {
                format!("[{}] = {},", input as u8, &row[which] * scale)
            };
            let table: String = truth.iter().map(entry).collect();
            expect += &format!("static const int64_t native_{which}[256] = {{{table}}};");
            expect += &format!("plinko_value(\"native_{which}\", native_{which}[(uint8_t)x]);");
        }
        let scratch = Scratch::new();
        let body = generator::program(seed);
        scratch.write(
            "case.c",
            format!("{PRELUDE}#define EXPECT(x) {expect}\nint main(void) {{\n{body}}}\n"),
        );
        Self {
            seed,
            truth,
            chosen,
            scales,
            scratch,
        }
    }

    fn check(&self) {
        self.check_eval();
        self.check_verify();
        self.check_interval();
    }

    fn eval(&self, options: &str) -> Outcome {
        let line = format!(
            "eval case.c --json --timeout 60 --input x={} --expr 'P(hit)' {options}",
            self.chosen
        );
        self.scratch.plinko(&line)
    }

    fn check_eval(&self) {
        let encoding = if self.seed.is_multiple_of(4) {
            "paper"
        } else {
            "auto"
        };
        let [probability, expectation] =
            self.truth[&self.chosen].each_ref().map(ToString::to_string);
        let outcome = self
            .eval(&format!("--expr 'E(v)' --encoding {encoding}"))
            .exits(0);
        outcome.has(json!({"values": {"P(hit)": probability, "E(v)": expectation}}));
    }

    /// Each quantity equals the native one on all inputs, and its greatest value is reached. A claim
    /// that is off by the smallest step, on one input alone, is refuted with that input.
    fn check_verify(&self) {
        let which = (self.seed % 2) as usize;
        let (quantity, scale) = (QUANTITIES[which], &self.scales[which]);
        let greatest = self.truth.values().map(|row| &row[which]).max().unwrap();
        let claims = [
            format!("{} * P(hit) == native_0", self.scales[0]),
            format!("{} * E(v) == native_1", self.scales[1]),
            format!("{quantity} <= {greatest}"),
            format!("{quantity} < {greatest}"),
            format!("{scale} * {quantity} >= native_{which} + chosen"),
        ];
        let options: String = claims
            .iter()
            .map(|claim| format!(" --claim '{claim}'"))
            .collect();
        let outcome = self
            .scratch
            .plinko(&format!("verify case.c --json --timeout 60{options}"))
            .exits(1);
        let verdicts = ["proved", "proved", "proved", "refuted", "refuted"]
            .map(|verdict| json!({"verdict": verdict}));
        let report = outcome.has(json!({"claims": verdicts})).json();
        let witness =
            |claim: usize| parse::<i8>(&report["claims"][claim]["counterexample"]["inputs"]["x"]);
        assert_eq!(&self.truth[&witness(3)][which], greatest);
        assert_eq!(witness(4), self.chosen);
    }

    /// Cutting loops off or pruning paths leaves an interval that holds the true value.
    fn check_interval(&self) {
        let options = ["--unwind 1", "--unwind 2", "--prune 0.05", "--prune 0.3"];
        let outcome = self.eval(options[(self.seed / 2 % 4) as usize]).exits(0);
        let value = &outcome.json()["values"]["P(hit)"];
        let [lower, upper] =
            ["lower", "upper"].map(|end| parse::<BigRational>(value.get(end).unwrap_or(value)));
        let exact = &self.truth[&self.chosen][0];
        assert!(
            &lower <= exact && exact <= &upper,
            "{exact} is outside {outcome}"
        );
    }
}

fn parse<T: std::str::FromStr>(number: &Value) -> T {
    let parsed = number.as_str().and_then(|text| text.parse().ok());
    parsed.unwrap_or_else(|| panic!("{number} is not an exact number"))
}
