//! The right answers, from native runs of every input and draw.

use std::collections::BTreeMap;
use std::ops::Range;
use std::process::Command;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::{PRELUDE, generator};
use crate::support::{Scratch, repository};

/// The denominator of what `driver.c` prints.
const WHOLE: i64 = 60i64.pow(9);

/// By admitted input.
pub type Truth = BTreeMap<i8, Answers>;

pub struct Answers {
    /// `P(hit)` and `E(v)`, with no regard to observations.
    pub plain: [BigRational; 2],
    /// Expressions and their values given the observations, as far as they have one.
    pub observed: Vec<(&'static str, BigRational)>,
}

pub fn run(seeds: Range<u64>) -> BTreeMap<u64, Truth> {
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
    let mut truths: BTreeMap<u64, Truth> = BTreeMap::new();
    for line in compile_and_run(format!("{source}int main(void) {{\n{calls}}}\n")).lines() {
        let fields: Vec<i64> = line
            .split(' ')
            .map(|field| field.parse().unwrap())
            .collect();
        truths
            .entry(fields[0] as u64)
            .or_default()
            .insert(fields[1] as i8, answers(&fields[2..]));
    }
    assert!(truths.keys().copied().eq(seeds));
    truths
}

fn compile_and_run(source: String) -> String {
    let scratch = Scratch::new();
    let clang = ["clang-19", "clang"]
        .into_iter()
        .find_map(|name| which::which(name).ok());
    let mut compile = Command::new(clang.expect("clang is installed"));
    compile
        .args(["-w", "-fwrapv", "-DOBSERVING", "-I"])
        .arg(repository("runtime/include"));
    compile
        .arg(scratch.write("programs.c", source))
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
    assert!(output.status.success(), "a native run crashed");
    String::from_utf8(output.stdout).unwrap()
}

fn answers(fields: &[i64]) -> Answers {
    let number = |term: usize| {
        BigRational::new(fields[2 * term + 1].into(), WHOLE.into()) + BigInt::from(fields[2 * term])
    };
    let [hit, value, mass, observed_hit, given, both, sum, squares] = std::array::from_fn(number);
    let mut observed = Vec::new();
    if !mass.is_zero() {
        let mean = sum / &mass;
        observed.push(("P(hit)", observed_hit / &mass));
        observed.push(("Var(v)", squares / &mass - &mean * &mean));
        observed.push(("E(v)", mean));
    }
    if !given.is_zero() {
        observed.push(("P(hit | given)", both / given));
    }
    Answers {
        plain: [hit, value],
        observed,
    }
}
