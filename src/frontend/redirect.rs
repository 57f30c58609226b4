//! Library functions whose own code must not run, and the models that take their place.
//!
//! A model of one undefined symbol simply bears its name. These tables are for templates and for
//! Rust, whose symbols vary, and for code that a header put into the module. A model may take fewer
//! parameters than the function that it stands for.

use regex_lite::Regex;

use super::link::Purpose;
use super::llvm::Module;
use super::names;

/// A pattern for the start of a name, and a model's name, in which `$1` is the pattern's group.
type Row = (&'static str, &'static str);

/// Matched against mangled names, whose layout is fixed by libstdc++'s ABI.
const RANDOMNESS: &[Row] = &[
    (
        "_ZSt18generate_canonicalI(dLm53|fLm24)E",
        "__plinko_canonical_$1",
    ),
    (
        "_ZNSt24uniform_int_distributionI([achstijlmxy])EclI.*10param_typeE$",
        "__plinko_uniform_int_$1",
    ),
    (
        "_ZNSt22bernoulli_distributionclI.*10param_typeE$",
        "__plinko_bernoulli_double",
    ),
    (
        "_ZNSt21discrete_distributionI[ij]EclI.*10param_typeE$",
        "__plinko_discrete_int",
    ),
    (
        "_ZNSt21discrete_distributionI[lmxy]EclI.*10param_typeE$",
        "__plinko_discrete",
    ),
    (
        "_ZSt22__gen_two_uniform_intsI[my]",
        "__plinko_two_uniform_ints",
    ),
    (
        "_ZNSt23mersenne_twister_engineI[jmy]L.(32|64)E.*EEclEv$",
        "__plinko_mersenne_twister_$1",
    ),
    (
        "_ZNSt23mersenne_twister_engineI[jmy]L.(?:32|64)E.*EE(?:4seed|7discard)",
        "__plinko_ignore",
    ),
    (
        "_ZNSt23mersenne_twister_engineI.*EE11_M_gen_randEv$",
        "__plinko_inlined_engine",
    ),
    (
        "_ZNSt26linear_congruential_engineI.L.(?:16807|48271)EL.0EL.2147483647EEclEv$",
        "__plinko_minstd_rand",
    ),
    (
        "_ZNSt26linear_congruential_engineI.L.(?:16807|48271)EL.0EL.2147483647EE(?:4seed|7discard)",
        "__plinko_ignore",
    ),
];

/// For the verifier alone; also matched against mangled names.
const EXECUTION: &[Row] = &[
    (
        "_ZNKSt8__detail18_Mod_range_hashingclEmm$",
        "__plinko_bucket",
    ),
    (
        "_ZStlsIcSt11char_traitsIcE.*(?:St8_Setbase|RKSt6bitsetIXT1_EE)$",
        "__plinko_print_only",
    ),
    ("_ZNSaI[cw]E[CD][12]E", "__plinko_ignore"),
    (r"llvm\.eh\.typeid\.for", "__plinko_type_id"),
    (r"llvm\.(frexp|modf)\.f64", "__plinko_$1"),
    // Since glibc 2.38, the headers ask for the versions that also read `0b1`.
    ("__isoc23_(strtou?ll?)$", "$1"),
];

/// For a native replay alone.
const NATIVE: &[Row] = &[
    ("__ubsan_handle_([a-z_]+?)(?:_abort)?$", "__plinko_check_$1"),
    ("exit$", "__plinko_exit"),
    ("_[eE]xit$", "__plinko_exit"),
    ("quick_exit$", "__plinko_exit"),
];

/// Matched against paths.
const RUST: &[Row] = &[
    (
        "__rust_(alloc|alloc_zeroed|dealloc|realloc)$",
        "__plinko_rust_$1",
    ),
    ("__rust_no_alloc_shim_is_unstable_v2$", "__plinko_ignore"),
    ("std::rt::lang_start_internal$", "__plinko_rust_start"),
    ("std::process::(exit|abort)$", "$1"),
    ("std::io::stdio::(?:_print|_eprint)$", "__plinko_ignore"),
    (
        "std::sys::thread_local::destructors::.*::register$",
        "__plinko_ignore",
    ),
    (
        "std::sys::.*::hashmap_random_keys$",
        "__plinko_rust_hash_keys",
    ),
    ("core::panicking::panic$", "__plinko_rust_panic_with_text"),
    (
        "core::option::expect_failed$",
        "__plinko_rust_panic_with_text",
    ),
    (
        "core::result::unwrap_failed$",
        "__plinko_rust_panic_with_text",
    ),
    ("core::option::unwrap_failed$", "__plinko_rust_panic_unwrap"),
    (
        "core::panicking::panic_bounds_check$",
        "__plinko_rust_panic_bounds",
    ),
    (
        "core::panicking::assert_failed",
        "__plinko_rust_panic_assert",
    ),
    (
        "core::panicking::panic_const::.*_by_zero$",
        "__plinko_rust_panic_zero",
    ),
    (
        "core::panicking::panic_const::.*_overflow$",
        "__plinko_rust_panic_overflow",
    ),
    ("core::panicking::panic_", "__plinko_rust_panic"),
    ("std::panicking::begin_panic", "__plinko_rust_panic"),
    (
        "std::panic::(?:panic_any|resume_unwind)",
        "__plinko_rust_panic",
    ),
    ("alloc::alloc::handle_alloc_error$", "abort"),
];

/// What a cached model depends on.
pub const COMMON: [&[Row]; 2] = [RANDOMNESS, RUST];

/// The model of the first row that matches `name`.
fn look_up(table: &[Row], name: &str) -> Option<String> {
    table.iter().find_map(|&(pattern, template)| {
        // Nearly every name is turned away by the pattern's literal start, which is much cheaper.
        let start = pattern.split(['(', '[', '.', '\\', '$']).next()?;
        name.strip_prefix(start)?;
        let pattern = Regex::new(&format!("^{pattern}")).expect("a valid pattern");
        let mut model = String::new();
        pattern.captures(name)?.expand(template, &mut model);
        Some(model)
    })
}

/// Sends every use of a listed function to its model, which this only declares. With no purpose,
/// only what every purpose replaces is.
pub fn redirect(module: &Module<'_>, purpose: Option<Purpose>) {
    let particular = match purpose {
        Some(Purpose::Verify) => EXECUTION,
        Some(Purpose::Replay) => NATIVE,
        None => &[],
    };
    for function in module.functions().into_iter().filter(|it| it.is_used()) {
        let symbol = function.name();
        let model = match names::rust_path(&symbol) {
            Some(path) => look_up(RUST, path.trim_start_matches("__rustc::")),
            None => [RANDOMNESS, RUST, particular]
                .iter()
                .find_map(|table| look_up(table, &symbol)),
        };
        if let Some(model) = model {
            function.replace_uses(module.declare(&model, function.content_type()));
        }
    }
}
