//! What is measured. An instance is a file of `case_studies/` followed by its `-D` parameters.

/// The sizes in the paper, with its own times in seconds, from another machine.
pub const PAPER: &[(&str, u32)] = &[
    ("freivalds.c N=2 BITS=32", 29),
    ("freivalds.c N=3 BITS=8 ROUNDS=7 OFF=FIRST_OFF", 265),
    ("reservoir.c N=13 K=7", 112),
    ("reservoir.c N=13 K=1", 461),
    ("reservoir.c N=100 K=98", 41),
    ("monotonicity.c N=27", 390),
    ("quicksort.c N=5", 128),
    ("bloom.c M=3 EPSILON=0.39", 413),
    ("count_min.c N=4 EPSILON=0.5 GAMMA=0.25", 149),
];

/// The paper's studies at larger sizes, and other programs that the same rules must serve.
pub const LARGE: &[&str] = &[
    "freivalds.c N=16 BITS=64",
    "freivalds.c N=8 BITS=8 ROUNDS=20 OFF=FIRST_OFF",
    "reservoir.c N=1000 K=100",
    "reservoir.c N=1000 K=100 WATCHED=500",
    "monotonicity.c N=128",
    "monotonicity.c N=16 TRUE_DISTANCE",
    "quicksort.c N=7",
    "bloom.c M=8 EPSILON=0.2",
    "count_min.c N=20 EPSILON=0.2 GAMMA=0.05",
    "fisher_yates.c N=20",
    "subset_sum.c N=40",
    "random_walk.c STEPS=1000",
];

/// The studies that are measured at their default size only.
pub const SMALL: &[&str] = &[
    "monty_hall.c",
    "coin_flips.c",
    "modulo_bias.c",
    "randomized_response.c",
    "skip_list.c",
    "bloom_containers.cpp",
    "die_from_coins.c",
    "von_neumann.c",
    "screening_test.c",
    "secretary.rs",
];

/// The studies of the paper's filtering table, at sizes that its encoding can finish. Each has a
/// claim that an interval can decide, and a threshold for `--filter`.
pub const FILTERED: &[(&str, &str, f64)] = &[
    ("reservoir.c N=10 K=5", "P(kept)>=k/n-0.2", 0.1),
    ("monotonicity.c N=12", "P(reject)>=descents/n-0.2", 0.2),
    ("quicksort.c N=5", "E(comparisons)>=5", 0.1),
    ("bloom.c M=3 EPSILON=0.39", "P(false_positive)<=0.39", 0.25),
];

/// The arguments of `storm.py`, and the same problem over machine integers.
pub const STORM: &[(&str, &str)] = &[
    ("freivalds 2 1", "freivalds.c N=2 BITS=32"),
    ("freivalds 2 2", "freivalds.c N=2 BITS=32"),
    ("freivalds 2 3", "freivalds.c N=2 BITS=32"),
    ("reservoir 8 4 4", "reservoir.c N=8 K=4"),
    ("reservoir 13 7 2", "reservoir.c N=13 K=7"),
    ("reservoir 13 7 4", "reservoir.c N=13 K=7"),
];

/// A study at growing sizes.
pub struct Family {
    pub name: &'static str,
    pub sizes: &'static [u32],
    pub instance: fn(u32) -> String,
}

pub const FAMILIES: &[Family] = &[
    Family {
        name: "freivalds, 64-bit",
        sizes: &[2, 4, 8, 16, 32, 64, 128],
        instance: |n| format!("freivalds.c N={n} BITS=64"),
    },
    Family {
        name: "freivalds, 2N rounds",
        sizes: &[2, 4, 8, 16, 32, 64],
        instance: |n| format!("freivalds.c N={n} BITS=8 ROUNDS={} OFF=FIRST_OFF", 2 * n),
    },
    Family {
        name: "reservoir, K = N/10",
        sizes: &[10, 30, 100, 300, 1000, 3000, 10_000, 30_000],
        instance: |n| format!("reservoir.c N={n} K={}", n / 10),
    },
    Family {
        name: "monotonicity",
        sizes: &[8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096],
        instance: |n| format!("monotonicity.c N={n}"),
    },
    Family {
        name: "quicksort",
        sizes: &[3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
        instance: |n| format!("quicksort.c N={n}"),
    },
    Family {
        name: "bloom, rate 0.2",
        sizes: &[3, 5, 8, 16, 32, 64, 128, 256],
        instance: |n| format!("bloom.c M={n} EPSILON=0.2"),
    },
    Family {
        name: "bloom, rate 0.01",
        sizes: &[1, 2, 5, 10, 20, 50, 100, 200],
        instance: |n| format!("bloom.c M={n} EPSILON=0.01"),
    },
    Family {
        name: "count_min, 0.01, 0.01",
        sizes: &[4, 10, 30, 100, 300, 1000, 2000],
        instance: |n| format!("count_min.c N={n} EPSILON=0.01 GAMMA=0.01"),
    },
];

/// The instance's right verdict. The textbook sizing of a Bloom filter misses its rate.
pub fn right_verdict(instance: &str) -> &'static str {
    if instance.ends_with("BUGGY") || instance.starts_with("bloom.c") {
        "refuted"
    } else {
        "proved"
    }
}

/// The arguments that name an instance on the command line.
pub fn arguments(instance: &str) -> Vec<String> {
    let mut words = instance.split(' ');
    let file = words.next().map(|file| format!("case_studies/{file}"));
    file.into_iter()
        .chain(words.map(|word| format!("-D{word}")))
        .collect()
}
