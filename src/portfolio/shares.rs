//! Who runs next, when there are more contestants than cores.
//!
//! As many of the likeliest as fit get over half a core each, so a race that one of them wins takes
//! under twice its time alone. The others get ever smaller shares, but never none.

use std::time::Duration;

pub const SLICE: Duration = Duration::from_millis(25);

// In cores.
const FAVOURITE_SHARE: f64 = 0.55;
const OUTSIDERS_SHARE: f64 = 0.35;
const LEAST_SHARE: f64 = 0.02;

/// The positions of the contestants to run for the next slice, given how long each has run.
/// The likeliest comes first in `used`.
pub fn next_to_run(used: &[Duration], cores: usize) -> Vec<usize> {
    let shares = shares(used.len(), cores);
    // Ordering by the end of the next slice, not its start, delays the start of an outsider.
    let due = |position: usize| (used[position] + SLICE).as_secs_f64() / shares[position];
    let mut positions = Vec::from_iter(0..used.len());
    positions.sort_by(|&a, &b| due(a).total_cmp(&due(b)));
    positions.truncate(cores);
    positions
}

fn shares(contestants: usize, cores: usize) -> Vec<f64> {
    let cores = cores as f64;
    let favourites = ((cores - OUTSIDERS_SHARE) / FAVOURITE_SHARE + 0.01) as usize;
    let halving = std::iter::successors(Some(OUTSIDERS_SHARE / 2.0), |share| Some(share / 2.0));
    let outsiders = halving.map(|share| share.max(LEAST_SHARE));
    let all = std::iter::repeat_n(FAVOURITE_SHARE, favourites).chain(outsiders);
    let mut shares = Vec::from_iter(all.take(contestants));
    let spare = cores - shares.iter().sum::<f64>();
    if let Some(likeliest) = shares.first_mut() {
        *likeliest += spare.max(0.0);
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The fraction of `slices` in which each contestant ran.
    fn simulate(contestants: usize, cores: usize, slices: u32) -> Vec<f64> {
        let mut used = vec![Duration::ZERO; contestants];
        for _ in 0..slices {
            for position in next_to_run(&used, cores) {
                used[position] += SLICE;
            }
        }
        let fraction = |time: &Duration| time.div_duration_f64(SLICE * slices);
        used.iter().map(fraction).collect()
    }

    #[test]
    fn on_two_cores_three_favourites_get_over_half_a_core_and_nobody_starves() {
        for contestants in 3..=12 {
            let fractions = simulate(contestants, 2, 400);
            assert!(fractions[..3].iter().all(|&f| f > 0.5), "{fractions:?}");
            assert!(fractions.iter().all(|&f| f > 0.01), "{fractions:?}");
            assert!((fractions.iter().sum::<f64>() - 2.0).abs() < 1e-9);
        }
    }

    #[test]
    fn with_cores_enough_everybody_runs_all_the_time() {
        assert_eq!(simulate(4, 4, 10), [1.0; 4]);
    }

    #[test]
    fn outsiders_do_not_delay_an_easy_answer() {
        assert_eq!(simulate(9, 1, 3)[0], 1.0);
        assert_eq!(simulate(9, 2, 4)[3..], [0.0; 6]);
    }
}
