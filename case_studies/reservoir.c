// Reservoir sampling: each of N stream elements ends up among the K kept with probability K/N.
//
//   -DN=5 -DK=2  the lengths of the stream and of the sample
//   -DWATCHED=0  the position of the element that the claim is about
//   -DBUGGY      the slot is drawn from one value too few
#include "harness.h"

#ifndef N
#define N 5
#endif
#ifndef K
#define K 2
#endif
#ifndef WATCHED
#define WATCHED 0
#endif

// Returns how many elements were replaced.
static int sample_stream(const int32_t *stream, int length, int32_t *sample, int size) {
    int replaced = 0;
    for (int i = 0; i < size; i++)
        sample[i] = stream[i];
    for (int i = size; i < length; i++) {
#ifdef BUGGY
        int slot = (int)plinko_uniform(0, i - 1);
#else
        int slot = (int)plinko_uniform(0, i);
#endif
        if (slot < size) {
            sample[slot] = stream[i];
            replaced++;
        }
    }
    return replaced;
}

static bool contains(const int32_t *elements, int count, int32_t wanted) {
    for (int i = 0; i < count; i++)
        if (elements[i] == wanted)
            return true;
    return false;
}

int main(void) {
    int32_t stream[N], sample[K];
    PLINKO_INPUT(stream);
    for (int i = 0; i < N; i++)
        if (i != WATCHED)
            plinko_assume(stream[i] != stream[WATCHED]);

    int replaced = sample_stream(stream, N, sample, K);

    plinko_partition(replaced);
    plinko_event("kept", contains(sample, K, stream[WATCHED]));
    plinko_value("n", N);
    plinko_value("k", K);
    plinko_claim("P(kept) == k/n");
}
