// The secretary problem, in Rust: interview the candidates in random order, pass over the first
// r, and hire the next one who beats them all, or else the last. Whatever the n scores, as long as
// they differ, this hires the best with probability (r/n) * (1/r + ... + 1/(n-1)), which is 13/30 for
// n = 5 and r = 2.
//
//   -DBUGGY  a candidate need only beat the last one who was passed over

use std::ffi::{c_char, c_void};

unsafe extern "C" {
    fn plinko_input(address: *mut c_void, size: usize, name: *const c_char);
    safe fn plinko_uniform(lo: i64, hi: i64) -> i64;
    safe fn plinko_assume(condition: bool);
    fn plinko_event(name: *const c_char, holds: bool);
    fn plinko_claim(text: *const c_char);
}

const CANDIDATES: usize = 5;
const PASSED_OVER: usize = 2;

fn shuffle<T>(items: &mut [T]) {
    for last in (1..items.len()).rev() {
        items.swap(last, plinko_uniform(0, last as i64) as usize);
    }
}

fn hire(scores: &[i32]) -> i32 {
    let (sample, rest) = scores.split_at(PASSED_OVER);
    let bar = match cfg!(BUGGY) {
        true => sample.iter().last(),
        false => sample.iter().max(),
    };
    let bar = *bar.expect("somebody is passed over");
    let place = rest.iter().position(|&score| score > bar);
    rest[place.unwrap_or(rest.len() - 1)]
}

fn any_score() -> i32 {
    let mut score = 0i32;
    unsafe { plinko_input((&raw mut score).cast(), size_of::<i32>(), c"score".as_ptr()) };
    score
}

fn main() {
    let mut scores: Vec<i32> = (0..CANDIDATES).map(|_| any_score()).collect();
    for (place, score) in scores.iter().enumerate() {
        plinko_assume(!scores[..place].contains(score));
    }
    let best = *scores.iter().max().expect("somebody applies");

    shuffle(&mut scores);
    let hired = hire(&scores);

    unsafe {
        plinko_event(c"hires_best".as_ptr(), hired == best);
        plinko_claim(c"P(hires_best) == 13/30".as_ptr());
    }
}
