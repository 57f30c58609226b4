/* The libraries' generators, as ideal draws. Seeds and engines are never looked at.
 *
 * The functions named __plinko_* stand for C++ templates: see src/frontend/redirect.rs. */

#include "primitives.h"

#define TOP_BIT (UINT64_C(1) << 63)

void __plinko_ignore(void) {}

uint64_t __plinko_uniform_unsigned(uint64_t lo, uint64_t hi) {
    if ((lo | hi) < TOP_BIT) return (uint64_t)plinko_uniform((int64_t)lo, (int64_t)hi);
    /* Adding 2^63 maps the unsigned order onto the signed one. */
    return (uint64_t)plinko_uniform((int64_t)(lo + TOP_BIT), (int64_t)(hi + TOP_BIT)) + TOP_BIT;
}

static int64_t ideal(const char *name, int64_t lo, int64_t hi) {
    __plinko_idealised(name);
    return plinko_uniform(lo, hi);
}

static void ideal_bytes(const char *name, unsigned char *bytes, size_t count) {
    for (size_t index = 0; index < count; index++)
        bytes[index] = (unsigned char)ideal(name, 0, 255);
}

int rand(void) { return (int)ideal("rand", 0, INT32_MAX); }
int rand_r(unsigned *seed) { return (int)ideal("rand_r", 0, INT32_MAX); }
long random(void) { return ideal("random", 0, INT32_MAX); }
long lrand48(void) { return ideal("lrand48", 0, INT32_MAX); }
long mrand48(void) { return ideal("mrand48", INT32_MIN, INT32_MAX); }
double drand48(void) { return (double)ideal("drand48", 0, (INT64_C(1) << 48) - 1) * 0x1p-48; }
uint32_t arc4random(void) { return (uint32_t)ideal("arc4random", 0, UINT32_MAX); }

uint32_t arc4random_uniform(uint32_t bound) {
    return (uint32_t)ideal("arc4random_uniform", 0, bound - (bound != 0));
}

void arc4random_buf(void *buffer, size_t size) { ideal_bytes("arc4random_buf", buffer, size); }

long getrandom(void *buffer, size_t size, unsigned flags) {
    ideal_bytes("getrandom", buffer, size);
    return (long)size;
}

int getentropy(void *buffer, size_t size) {
    ideal_bytes("getentropy", buffer, size);
    return 0;
}

void srand(unsigned seed) {}
void srandom(unsigned seed) {}
void srand48(long seed) {}

uint64_t __plinko_mersenne_twister_32(void) {
    return (uint64_t)ideal("std::mt19937", 0, UINT32_MAX);
}

uint64_t __plinko_mersenne_twister_64(void) {
    __plinko_idealised("std::mt19937_64");
    return __plinko_uniform_unsigned(0, UINT64_MAX);
}

uint64_t __plinko_minstd_rand(void) {
    return (uint64_t)ideal("std::minstd_rand", 1, INT32_MAX - 1);
}

void __plinko_inlined_engine(void) {
    __plinko_unsupported(
        "a std::mt19937 that an optimiser has inlined (give the source, or -O0 IR)");
}

/* `letter` is the type's in mangled names. `ends` is the distribution's param_type. */
#define UNIFORM_INT(letter, type, draw)                                              \
    type __plinko_uniform_int_##letter(void *self, void *engine, const type *ends) { \
        __plinko_idealised("std::uniform_int_distribution");                         \
        return (type)draw(ends[0], ends[1]);                                         \
    }

UNIFORM_INT(c, char, plinko_uniform)
UNIFORM_INT(a, signed char, plinko_uniform)
UNIFORM_INT(h, unsigned char, plinko_uniform)
UNIFORM_INT(s, short, plinko_uniform)
UNIFORM_INT(t, unsigned short, plinko_uniform)
UNIFORM_INT(i, int, plinko_uniform)
UNIFORM_INT(j, unsigned, plinko_uniform)
UNIFORM_INT(l, long, plinko_uniform)
UNIFORM_INT(x, long long, plinko_uniform)
UNIFORM_INT(m, unsigned long, __plinko_uniform_unsigned)
UNIFORM_INT(y, unsigned long long, __plinko_uniform_unsigned)

struct two_positions {
    uint64_t first, second;
};

/* std::shuffle and std::sample get two positions from one draw, by a division that is best avoided.
 */
struct two_positions __plinko_two_uniform_ints(uint64_t first_bound, uint64_t second_bound) {
    __plinko_idealised("std::shuffle");
    uint64_t first = __plinko_uniform_unsigned(0, first_bound - 1);
    return (struct two_positions){first, __plinko_uniform_unsigned(0, second_bound - 1)};
}

/* True with exactly the probability that the double denotes, a multiple of a power of two. */
static bool coin(double probability) {
    if (!(probability >= 0 && probability <= 1)) {
        __plinko_fault("invalid-distribution", "the probability is not between 0 and 1");
    }
    bool heads = true;
    while ((double)(uint64_t)(probability * 0x1p63) != probability * 0x1p63) {
        /* Too fine for one fraction of 64 bits, and so below 2^-11. */
        heads &= plinko_bernoulli(1, 1 << 10);
        probability *= 1 << 10;
    }
    uint64_t numerator = (uint64_t)(probability * 0x1p63);
    uint64_t common = (numerator | TOP_BIT) & -(numerator | TOP_BIT);
    return heads & plinko_bernoulli(numerator / common, TOP_BIT / common);
}

bool __plinko_bernoulli_double(void *self, void *engine, const double *probability) {
    __plinko_idealised("std::bernoulli_distribution");
    return coin(*probability);
}

struct vector_of_double {
    const double *begin, *end, *capacity;
};

/* The param_type holds the probabilities and then their running sums, which the library uses. */
int64_t __plinko_discrete(void *self, void *engine, const struct vector_of_double *parameters) {
    __plinko_idealised("std::discrete_distribution");
    const double *sums = parameters[1].begin;
    size_t count = (size_t)(parameters[1].end - sums);
    if (count == 0) return 0;
    uint64_t weights[count], below = 0;
    for (size_t index = 0; index < count; index++) {
        uint64_t up_to = sums[index] < 1 ? (uint64_t)(sums[index] * 0x1p63) : TOP_BIT;
        if (sums[index] < 1 && (double)up_to != sums[index] * 0x1p63) {
            __plinko_unsupported("a std::discrete_distribution that starts with so small a weight");
        }
        weights[index] = up_to - below;
        below = up_to;
    }
    return (int64_t)plinko_weighted(weights, count);
}

int __plinko_discrete_int(void *self, void *engine, const struct vector_of_double *parameters) {
    return (int)__plinko_discrete(self, engine, parameters);
}

/* The source of every real-valued distribution. The suffixes are the template's mangled arguments.
 */
double __plinko_canonical_dLm53(void) {
    return (double)ideal("std::generate_canonical", 0, (INT64_C(1) << 53) - 1) * 0x1p-53;
}

float __plinko_canonical_fLm24(void) {
    return (float)ideal("std::generate_canonical", 0, (INT64_C(1) << 24) - 1) * 0x1p-24F;
}
