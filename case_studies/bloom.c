// A Bloom filter sized for M keys and a false-positive rate of EPSILON.
// The textbook sizing rests on an approximation and misses that rate, so its claim is refuted.
//
//   -DM=3 -DEPSILON=0.39  the number of keys and the rate
//   -DSAFE_SIZING         enough bits to meet the rate even if no two hashes collide: proved
//   -DBUGGY               && for &, so a lookup tests a whole byte; refuted with either sizing
#include "harness.h"

#include <math.h>
#include <stdlib.h>

#ifndef M
#define M 3
#endif
#ifndef EPSILON
#define EPSILON 0.39
#endif

struct bloom {
    int bits;
    int hashes;
    uint8_t *bytes;
};

static struct bloom bloom_create(int keys, double rate) {
    struct bloom filter;
    filter.hashes = ceil(-log2(rate));
#ifdef SAFE_SIZING
    filter.bits = ceil(filter.hashes * keys / pow(rate, 1.0 / filter.hashes));
#else
    filter.bits = floor(-keys * log(rate) / (log(2) * log(2)));
#endif
    filter.bytes = calloc((filter.bits + 7) / 8, 1);
    return filter;
}

static void bloom_insert(struct bloom *filter, int32_t key) {
    for (int i = 0; i < filter->hashes; i++) {
        unsigned bit = plinko_hash(i, key, filter->bits);
        filter->bytes[bit / 8] |= 1 << (bit % 8);
    }
}

static bool bloom_contains(const struct bloom *filter, int32_t key) {
    for (int i = 0; i < filter->hashes; i++) {
        unsigned bit = plinko_hash(i, key, filter->bits);
        uint8_t mask = 1 << (bit % 8);
#ifdef BUGGY
        if (!(filter->bytes[bit / 8] && mask))
#else
        if (!(filter->bytes[bit / 8] & mask))
#endif
            return false;
        plinko_partition(i + 1);
    }
    return true;
}

int main(void) {
    int32_t keys[M], other;
    PLINKO_INPUT(keys);
    PLINKO_INPUT(other);
    assume_distinct(keys, M);
    for (int i = 0; i < M; i++)
        plinko_assume(other != keys[i]);

    struct bloom filter = bloom_create(M, EPSILON);
    for (int i = 0; i < M; i++)
        bloom_insert(&filter, keys[i]);

    plinko_event("false_positive", bloom_contains(&filter, other));
    plinko_claim("P(false_positive) <= " TEXT(EPSILON));
    free(filter.bytes);
}
