// A count-min sketch: after N distinct keys, the count of one is overestimated by more than
// EPSILON * N with probability at most GAMMA.
//
//   -DN=4 -DEPSILON=0.5 -DGAMMA=0.25
//   -DBUGGY  the rows are added up, as the shards of a counter would be
#include "harness.h"

#include <math.h>
#include <stdlib.h>

#ifndef N
#define N 4
#endif
#ifndef EPSILON
#define EPSILON 0.5
#endif
#ifndef GAMMA
#define GAMMA 0.25
#endif

struct sketch {
    int width;
    int depth;
    int *counters;
};

static struct sketch sketch_create(double error, double failure_rate) {
    struct sketch sketch = {.width = ceil(exp(1) / error), .depth = ceil(log(1 / failure_rate))};
    sketch.counters = calloc((size_t)sketch.width * sketch.depth, sizeof *sketch.counters);
    return sketch;
}

static int *counter(const struct sketch *sketch, int row, int32_t key) {
    int column = (int)plinko_hash(row, key, sketch->width);
    return &sketch->counters[row * sketch->width + column];
}

static void sketch_add(struct sketch *sketch, int32_t key) {
    for (int row = 0; row < sketch->depth; row++)
        *counter(sketch, row, key) += 1;
}

static int sketch_estimate(const struct sketch *sketch, int32_t key) {
    int estimate = *counter(sketch, 0, key);
    for (int row = 1; row < sketch->depth; row++) {
        int count = *counter(sketch, row, key);
#ifdef BUGGY
        estimate += count;
#else
        if (count < estimate)
            estimate = count;
#endif
    }
    return estimate;
}

int main(void) {
    int32_t keys[N];
    PLINKO_INPUT(keys);
    assume_distinct(keys, N);

    struct sketch sketch = sketch_create(EPSILON, GAMMA);
    for (int i = 0; i < N; i++)
        sketch_add(&sketch, keys[i]);

    int tolerated = floor(1 + EPSILON * N);
    plinko_event("overestimate", sketch_estimate(&sketch, keys[0]) > tolerated);
    plinko_claim("P(overestimate) <= " TEXT(GAMMA));
    free(sketch.counters);
}
