//! The external functions that the executor implements itself. Everything else that a program calls
//! is code, its own or the runtime's.
//!
//! Integer arguments may have any width. Strings end with a zero byte.

/// A function with no code, known by its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Harness(Harness),
    Intrinsic(Intrinsic),
    Math(Math),
    /// `(kind, detail)`: ends the run with a fault. `detail` may be null.
    Fault,
    /// `(what)`: ends the run with an error that names `what`, a noun phrase.
    Unsupported,
    /// `(value) -> value`: goes on separately for each concrete value.
    Split,
    /// `(value) -> bool`: whether the value is concrete, so that a model can take a short cut.
    IsConcrete,
    /// `(what) -> value`: an error that names `what`, but only if a result depends on the value.
    Unmodelled,
    /// `(resumed)`: leaves frames up to the nearest invoke and takes its unwind edge. With none, a
    /// fault, at the last call where `resumed` was false.
    Unwind,
    Exit,
    Abort,
    Malloc,
    Calloc,
    Realloc,
    Free,
    /// `memcpy` and `memmove`.
    CopyBytes,
    /// `memset`.
    FillBytes,
    /// `(.., address)`: the variable at `address` enters or leaves its scope, and loses its contents.
    Forget,
    SaveStack,
    RestoreStack,
    VaStart,
    VaCopy,
    /// Returns its first argument.
    Identity,
    /// Does nothing, and returns zero if anything.
    Ignore,
}

/// The calls through which a harness speaks to the verifier. Most are declared in `plinko.h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Harness {
    /// `(address, size, name)`
    RawInput,
    /// `(address, size, name, element_size, kind, rank, dimensions)`, where `kind` is 0 for
    /// unsigned, 1 for signed and 2 for `bool`, and `dimensions` points to `rank` times `size_t`.
    TypedInput,
    Uniform,
    Bernoulli,
    Weighted,
    Hash,
    Assume,
    /// `klee_assume`, which may drop runs.
    Filter,
    Observe,
    Event,
    Value,
    Claim,
    Partition,
    /// `(what)`: tells the report that `what` was replaced by an ideal draw.
    Idealised,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signedness {
    Signed,
    Unsigned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
}

/// LLVM's integer intrinsics, on scalars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// Returns the wrapped result and whether it overflowed.
    WithOverflow(Arithmetic, Signedness),
    Saturating(Arithmetic, Signedness),
    Min(Signedness),
    Max(Signedness),
    ThreeWayCompare(Signedness),
    Abs,
    CountOnes,
    LeadingZeros,
    TrailingZeros,
    SwapBytes,
    ReverseBits,
    FunnelLeft,
    FunnelRight,
    MaskPointer,
}

/// Functions of floats, in any format that the arguments have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Math {
    Fabs,
    Copysign,
    Floor,
    Ceil,
    Trunc,
    Round,
    Rint,
    Lround,
    Lrint,
    Fmin,
    Fmax,
    Minimum,
    Maximum,
    Fmod,
    Remainder,
    Fma,
    /// `a * b + c`, rounded twice as on a processor with no fused instruction.
    MulAdd,
    Ldexp,
    Powi,
    Nextafter,
    Classify,
    SaturateToSigned,
    SaturateToUnsigned,
    Sqrt,
    Cbrt,
    Hypot,
    Pow,
    Exp,
    Exp2,
    Exp10,
    Expm1,
    Log,
    Log2,
    Log10,
    Log1p,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    Tgamma,
    Lgamma,
}

impl Primitive {
    /// The primitive that an undefined symbol stands for. LLVM's type suffixes are ignored.
    pub fn named(symbol: &str) -> Option<Self> {
        let Some(name) = symbol.strip_prefix("llvm.") else {
            let math = find(MATH, symbol).or_else(|| find(MATH, symbol.strip_suffix(['f', 'l'])?));
            return find(FUNCTIONS, symbol)
                .or(find(HARNESS, symbol).map(Self::Harness))
                .or(math.map(Self::Math));
        };
        let stems = std::iter::successors(Some(name), |stem| Some(stem.rsplit_once('.')?.0));
        stems.into_iter().find_map(|stem| {
            let math = find(LLVM_MATH, stem).or(find(MATH, stem));
            find(LLVM_FUNCTIONS, stem)
                .or(find(LLVM_INTEGERS, stem).map(Self::Intrinsic))
                .or(math.map(Self::Math))
        })
    }
}

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|row| row.0 == name).map(|row| row.1)
}

const HARNESS: &[(&str, Harness)] = &[
    ("plinko_input", Harness::RawInput),
    ("__plinko_input", Harness::TypedInput),
    ("plinko_uniform", Harness::Uniform),
    ("plinko_bernoulli", Harness::Bernoulli),
    ("plinko_weighted", Harness::Weighted),
    ("plinko_hash", Harness::Hash),
    ("plinko_assume", Harness::Assume),
    ("klee_assume", Harness::Filter),
    ("plinko_observe", Harness::Observe),
    ("plinko_event", Harness::Event),
    ("plinko_value", Harness::Value),
    ("plinko_claim", Harness::Claim),
    ("plinko_partition", Harness::Partition),
    ("__plinko_idealised", Harness::Idealised),
];

const FUNCTIONS: &[(&str, Primitive)] = &[
    ("__plinko_fault", Primitive::Fault),
    ("__plinko_unsupported", Primitive::Unsupported),
    ("__plinko_split", Primitive::Split),
    ("__plinko_is_concrete", Primitive::IsConcrete),
    ("__plinko_unmodelled", Primitive::Unmodelled),
    ("__plinko_unwind", Primitive::Unwind),
    ("exit", Primitive::Exit),
    ("_exit", Primitive::Exit),
    ("_Exit", Primitive::Exit),
    ("abort", Primitive::Abort),
    ("malloc", Primitive::Malloc),
    ("calloc", Primitive::Calloc),
    ("realloc", Primitive::Realloc),
    ("free", Primitive::Free),
    ("memcpy", Primitive::CopyBytes),
    ("memmove", Primitive::CopyBytes),
    ("memset", Primitive::FillBytes),
];

const LLVM_FUNCTIONS: &[(&str, Primitive)] = &[
    ("memcpy", Primitive::CopyBytes),
    ("memmove", Primitive::CopyBytes),
    ("memset", Primitive::FillBytes),
    ("stacksave", Primitive::SaveStack),
    ("stackrestore", Primitive::RestoreStack),
    ("va_start", Primitive::VaStart),
    ("va_copy", Primitive::VaCopy),
    ("va_end", Primitive::Ignore),
    ("trap", Primitive::Abort),
    ("debugtrap", Primitive::Abort),
    ("ubsantrap", Primitive::Abort),
    ("expect", Primitive::Identity),
    ("annotation", Primitive::Identity),
    ("ptr.annotation", Primitive::Identity),
    ("threadlocal.address", Primitive::Identity),
    ("launder.invariant.group", Primitive::Identity),
    ("strip.invariant.group", Primitive::Identity),
    ("canonicalize", Primitive::Identity),
    ("assume", Primitive::Ignore),
    ("dbg", Primitive::Ignore),
    ("donothing", Primitive::Ignore),
    ("experimental.noalias.scope.decl", Primitive::Ignore),
    ("invariant", Primitive::Ignore),
    ("is.constant", Primitive::Ignore),
    ("lifetime", Primitive::Forget),
    ("prefetch", Primitive::Ignore),
    ("sideeffect", Primitive::Ignore),
    ("var.annotation", Primitive::Ignore),
];

const LLVM_INTEGERS: &[(&str, Intrinsic)] = {
    use Arithmetic::{Add, Mul, Sub};
    use Signedness::{Signed, Unsigned};
    &[
        ("sadd.with.overflow", Intrinsic::WithOverflow(Add, Signed)),
        ("uadd.with.overflow", Intrinsic::WithOverflow(Add, Unsigned)),
        ("ssub.with.overflow", Intrinsic::WithOverflow(Sub, Signed)),
        ("usub.with.overflow", Intrinsic::WithOverflow(Sub, Unsigned)),
        ("smul.with.overflow", Intrinsic::WithOverflow(Mul, Signed)),
        ("umul.with.overflow", Intrinsic::WithOverflow(Mul, Unsigned)),
        ("sadd.sat", Intrinsic::Saturating(Add, Signed)),
        ("uadd.sat", Intrinsic::Saturating(Add, Unsigned)),
        ("ssub.sat", Intrinsic::Saturating(Sub, Signed)),
        ("usub.sat", Intrinsic::Saturating(Sub, Unsigned)),
        ("smin", Intrinsic::Min(Signed)),
        ("umin", Intrinsic::Min(Unsigned)),
        ("smax", Intrinsic::Max(Signed)),
        ("umax", Intrinsic::Max(Unsigned)),
        ("scmp", Intrinsic::ThreeWayCompare(Signed)),
        ("ucmp", Intrinsic::ThreeWayCompare(Unsigned)),
        ("abs", Intrinsic::Abs),
        ("ctpop", Intrinsic::CountOnes),
        ("ctlz", Intrinsic::LeadingZeros),
        ("cttz", Intrinsic::TrailingZeros),
        ("bswap", Intrinsic::SwapBytes),
        ("bitreverse", Intrinsic::ReverseBits),
        ("fshl", Intrinsic::FunnelLeft),
        ("fshr", Intrinsic::FunnelRight),
        ("ptrmask", Intrinsic::MaskPointer),
    ]
};

/// Each is also known with the suffix `f` or `l`, and with the prefix `llvm.`.
const MATH: &[(&str, Math)] = &[
    ("fabs", Math::Fabs),
    ("copysign", Math::Copysign),
    ("floor", Math::Floor),
    ("ceil", Math::Ceil),
    ("trunc", Math::Trunc),
    ("round", Math::Round),
    ("rint", Math::Rint),
    ("nearbyint", Math::Rint),
    ("roundeven", Math::Rint),
    ("lround", Math::Lround),
    ("llround", Math::Lround),
    ("lrint", Math::Lrint),
    ("llrint", Math::Lrint),
    ("fmin", Math::Fmin),
    ("fmax", Math::Fmax),
    ("fmod", Math::Fmod),
    ("remainder", Math::Remainder),
    ("fma", Math::Fma),
    ("ldexp", Math::Ldexp),
    ("scalbn", Math::Ldexp),
    ("nextafter", Math::Nextafter),
    ("sqrt", Math::Sqrt),
    ("cbrt", Math::Cbrt),
    ("hypot", Math::Hypot),
    ("pow", Math::Pow),
    ("exp", Math::Exp),
    ("exp2", Math::Exp2),
    ("exp10", Math::Exp10),
    ("expm1", Math::Expm1),
    ("log", Math::Log),
    ("log2", Math::Log2),
    ("log10", Math::Log10),
    ("log1p", Math::Log1p),
    ("sin", Math::Sin),
    ("cos", Math::Cos),
    ("tan", Math::Tan),
    ("asin", Math::Asin),
    ("acos", Math::Acos),
    ("atan", Math::Atan),
    ("atan2", Math::Atan2),
    ("sinh", Math::Sinh),
    ("cosh", Math::Cosh),
    ("tanh", Math::Tanh),
    ("asinh", Math::Asinh),
    ("acosh", Math::Acosh),
    ("atanh", Math::Atanh),
    ("erf", Math::Erf),
    ("erfc", Math::Erfc),
    ("tgamma", Math::Tgamma),
    ("lgamma", Math::Lgamma),
];

const LLVM_MATH: &[(&str, Math)] = &[
    ("minnum", Math::Fmin),
    ("maxnum", Math::Fmax),
    ("minimumnum", Math::Fmin),
    ("maximumnum", Math::Fmax),
    ("minimum", Math::Minimum),
    ("maximum", Math::Maximum),
    ("fmuladd", Math::MulAdd),
    ("powi", Math::Powi),
    ("is.fpclass", Math::Classify),
    ("fptosi.sat", Math::SaturateToSigned),
    ("fptoui.sat", Math::SaturateToUnsigned),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_is_found_under_each_of_its_spellings() {
        fn check<T: Copy>(table: &[(&str, T)], wrap: fn(T) -> Primitive, spellings: &[&str]) {
            for (&(name, row), spelling) in table
                .iter()
                .flat_map(|row| spellings.iter().map(move |it| (row, it)))
            {
                let symbol = spelling.replace('*', name);
                assert_eq!(Primitive::named(&symbol), Some(wrap(row)), "{symbol}");
            }
        }
        check(HARNESS, Primitive::Harness, &["*"]);
        check(FUNCTIONS, |it| it, &["*"]);
        check(LLVM_FUNCTIONS, |it| it, &["llvm.*", "llvm.*.p0.p0.i64"]);
        check(
            LLVM_INTEGERS,
            Primitive::Intrinsic,
            &["llvm.*.i32", "llvm.*.v4i8"],
        );
        check(MATH, Primitive::Math, &["*", "*f", "*l", "llvm.*.f64"]);
        check(LLVM_MATH, Primitive::Math, &["llvm.*.f32"]);
    }

    #[test]
    fn a_similar_name_is_no_primitive() {
        for symbol in ["logger", "mallocf", "llvm.malloc", "llvm.memcpyx", "expect"] {
            assert_eq!(Primitive::named(symbol), None, "{symbol}");
        }
    }
}
