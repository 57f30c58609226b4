// run: verify
#include <assert.h>
#include <float.h>
#include <math.h>
#include <plinko.h>

/* Keeps the compiler from working the results out. */
static double d(double x) { return x; }
static float f(float x) { return x; }
static long double l(long double x) { return x; }
static bool near(double a, double b) { return fabs(a - b) < 1e-12; }

int main(void) {
    assert(d(0.1) + 0.2 == 0.30000000000000004 && f(16777216) + 1 == 16777216);
    assert(l(1) + LDBL_EPSILON > 1 && (double)(l(1) + LDBL_EPSILON) == 1);
    assert((uint64_t)l(18446744073709551615.0L) == UINT64_MAX && (int)d(-2.9) == -2);
    assert((float)d(0.1) == 0.1f && (unsigned)d(-0.5) == 0 && -d(2) == -2);
    assert(isnan(d(0) / 0) && !(d(NAN) == NAN) && isinf(1 / d(0)) && signbit(-d(0)));
    assert(floor(d(-2.5)) == -3 && ceil(d(-2.5)) == -2 && trunc(d(-2.5)) == -2);
    assert(round(d(2.5)) == 3 && rint(d(2.5)) == 2 && nearbyint(d(3.5)) == 4);
    assert(lround(d(-2.5)) == -3 && llround(d(2.5)) == 3 && lrint(d(2.5)) == 2 && llrint(d(1.5)) == 2);
    assert(fmod(d(7), 4) == 3 && remainder(d(7), 4) == -1 && copysign(d(1), -3) == -1);
    assert(fmin(d(NAN), 1) == 1 && fmax(d(2), 1) == 2 && fabsl(l(-3)) == 3 && floorl(l(2.5)) == 2);
    assert(fma(d(0.1), 10, -1) == 0x1p-54 && d(0.1) * 10 - 1 == 0);
    assert(ldexp(d(3), 4) == 48 && scalbn(d(3), -1) == 1.5 && nextafter(d(1), 2) == 1 + DBL_EPSILON);
    assert(sqrtf(f(9)) == 3 && near(cbrt(d(27)), 3) && hypot(d(3), 4) == 5 && pow(d(2), 10) == 1024);
    assert(near(exp(d(1)), M_E) && exp2(d(3)) == 8 && near(expm1(d(1)), M_E - 1));
    assert(near(log(d(2)), M_LN2) && log2(d(8)) == 3 && log10(d(1000)) == 3 && near(log1p(d(1)), M_LN2));
    assert(near(sin(d(M_PI / 6)), 0.5) && near(cos(d(M_PI / 3)), 0.5) && near(tan(d(M_PI_4)), 1));
    assert(near(asin(d(1)), M_PI_2) && near(acos(d(-1)), M_PI) && near(atan(d(1)), M_PI_4));
    assert(near(atan2(d(1), 0), M_PI_2) && near(__builtin_powi(d(2), -2), 0.25));
    assert(near(sinh(d(M_LN2)), 0.75) && near(cosh(d(M_LN2)), 1.25) && near(tanh(d(M_LN2)), 0.6));
    assert(near(asinh(d(0.75)), M_LN2) && near(acosh(d(1.25)), M_LN2) && near(atanh(d(0.6)), M_LN2));
    assert(near(erf(d(1)), 0.8427007929497149) && near(erfc(d(1)), 0.1572992070502851));
    assert(near(tgamma(d(5)), 24) && near(lgamma(d(3)), M_LN2));
    plinko_claim("1 == 1");
}
