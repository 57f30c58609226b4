/* The parts of libm that are not primitives, because they return two results or are mere tests. */

double ldexp(double value, int exponent);

double frexp(double value, int *exponent) {
    *exponent = 0;
    if (value == 0 || !__builtin_isfinite(value)) return value;
    /* A subnormal number is first made normal. */
    int boost = __builtin_fabs(value) < 0x1p-1022 ? 64 : 0;
    double normal = ldexp(value, boost);
    uint64_t bits;
    memcpy(&bits, &normal, sizeof bits);
    *exponent = (int)(bits >> 52 & 0x7FF) - 1022 - boost;
    return ldexp(value, -*exponent);
}

float frexpf(float value, int *exponent) { return (float)frexp(value, exponent); }

double trunc(double value);

double modf(double value, double *whole) {
    *whole = trunc(value);
    return __builtin_copysign(__builtin_isinf(value) ? 0 : value - *whole, value);
}

float modff(float value, float *whole) {
    double wide_whole, fraction = modf(value, &wide_whole);
    *whole = (float)wide_whole;
    return (float)fraction;
}

int ilogb(double value) {
    int exponent;
    if (value == 0 || !__builtin_isfinite(value))
        __plinko_unsupported("ilogb of 0, infinity or NaN");
    frexp(value, &exponent);
    return exponent - 1;
}

double logb(double value) { return ilogb(value); }
double fdim(double a, double b) { return a <= b ? 0 : a - b; }
float fdimf(float a, float b) { return a <= b ? 0 : a - b; }

double sin(double angle), cos(double angle);

void sincos(double angle, double *sine, double *cosine) {
    *sine = sin(angle);
    *cosine = cos(angle);
}

/* LLVM's intrinsics return both results. */
struct fraction_and_exponent {
    double fraction;
    int exponent;
};

struct fraction_and_exponent __plinko_frexp(double value) {
    struct fraction_and_exponent parts;
    parts.fraction = frexp(value, &parts.exponent);
    return parts;
}

struct fraction_and_whole {
    double fraction, whole;
};

struct fraction_and_whole __plinko_modf(double value) {
    struct fraction_and_whole parts;
    parts.fraction = modf(value, &parts.whole);
    return parts;
}
