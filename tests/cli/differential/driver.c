/* Runs generated programs natively, on every input and on every sequence of draws. Prints a line
 * for each admitted input: the seed, the input, and the expectation of each term of `outcome`
 * below, as a whole number and a multiple of 1/WHOLE. */

#include <inttypes.h>
#include <plinko.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

/* 60^9: a run makes at most nine draws with several outcomes, each with a denominator up to 6. */
#define WHOLE INT64_C(10077696000000000)
enum { MAX_DRAWS = 4096, MAX_OUTCOMES = 6 };

/* The draws of the current run. They advance like the digits of a counter. */
static struct {
    size_t taken, count;
} draws[MAX_DRAWS];
static size_t drawn, planned;

static struct {
    int64_t function, key, value;
} hashes[MAX_DRAWS];
static size_t hashed;

static uint8_t input;
static int64_t weight, value;
static bool hit, given, observed;
static jmp_buf rejected;

size_t plinko_weighted(const uint64_t *weights, size_t count) {
    if (drawn == planned) {
        draws[planned].taken = 0;
        draws[planned++].count = count;
    }
    size_t taken = draws[drawn++].taken;
    uint64_t total = weights[0];
    for (size_t index = 1; index < count; index++) total += weights[index];
    weight = weight / (int64_t)total * (int64_t)weights[taken];
    return taken;
}

int64_t plinko_uniform(int64_t lo, int64_t hi) {
    static const uint64_t equal[MAX_OUTCOMES] = {1, 1, 1, 1, 1, 1};
    return lo + (int64_t)plinko_weighted(equal, (size_t)(hi - lo + 1));
}

bool plinko_bernoulli(uint64_t num, uint64_t den) {
    return plinko_weighted((const uint64_t[]){den - num, num}, 2);
}

int64_t plinko_hash(int64_t function, int64_t key, int64_t range) {
    for (size_t index = 0; index < hashed; index++)
        if (hashes[index].function == function && hashes[index].key == key)
            return hashes[index].value;
    hashes[hashed].function = function;
    hashes[hashed].key = key;
    return hashes[hashed++].value = plinko_uniform(0, range - 1);
}

void plinko_input(void *addr, size_t size, const char *name) {
    (void)name;
    memcpy(addr, &input, size);
}

void plinko_assume(bool condition) {
    if (!condition) longjmp(rejected, 1);
}

void plinko_event(const char *name, bool holds) {
    *(strcmp(name, "hit") == 0 ? &hit : &given) |= holds;
}

void plinko_observe(bool condition) { observed &= condition; }

void plinko_partition(int64_t class_id) { (void)class_id; }

void plinko_value(const char *name, int64_t latest) {
    (void)name;
    value = latest;
}

static bool advance(void) {
    while (planned > 0 && ++draws[planned - 1].taken == draws[planned - 1].count) planned--;
    return planned > 0;
}

static void enumerate(uint64_t seed, int (*program)(void)) {
    enum { TERMS = 8 };
    __int128 sums[TERMS] = {0};
    planned = 0;
    do {
        drawn = hashed = 0;
        weight = WHOLE;
        value = hit = given = false;
        observed = true;
        program();
        const int64_t outcome[TERMS] = {
            hit,
            value,
            observed,
            observed && hit,
            observed && given,
            observed && hit && given,
            observed * value,
            observed * value * value,
        };
        for (int term = 0; term < TERMS; term++) sums[term] += (__int128)weight * outcome[term];
    } while (advance());
    printf("%" PRIu64 " %d", seed, (int8_t)input);
    for (int term = 0; term < TERMS; term++)
        printf(" %" PRId64 " %" PRId64, (int64_t)(sums[term] / WHOLE), (int64_t)(sums[term] % WHOLE));
    putchar('\n');
}

void enumerate_inputs(uint64_t seed, int (*program)(void)) {
    input = 0;
    do {
        if (!setjmp(rejected)) enumerate(seed, program);
    } while (++input != 0);
}
