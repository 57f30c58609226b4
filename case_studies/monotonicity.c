// A tester for sortedness that reads only log N entries: it searches for a random one by bisection.
// The further the array is from sorted, the likelier it is to be rejected.
//
//   -DN=8            the length of the array
//   -DTRUE_DISTANCE  measure by the entries that must change to sort it, not by its descents
//   -DBUGGY          the right half is compared with the interval's start, not with its middle
#include "harness.h"

#ifndef N
#define N 8
#endif

// Returns the step of the search that met a pair out of order, or 0 if none did.
static int find_disorder(const int32_t *f, int length) {
    int i = (int)plinko_uniform(0, length - 1);
    int low = 0, high = length - 1;
    for (int step = 1; low < high; step++) {
        int middle = (low + high) / 2;
        if (i <= middle) {
            if (f[i] > f[middle])
                return step;
            high = middle;
        } else {
#ifdef BUGGY
            if (f[i] < f[low])
#else
            if (f[i] < f[middle])
#endif
                return step;
            low = middle + 1;
        }
    }
    return 0;
}

#ifdef TRUE_DISTANCE
// All but a longest non-decreasing subsequence must change.
static int distance_from_sorted(const int32_t f[N]) {
    int ending_at[N], longest = 0;
    for (int i = 0; i < N; i++) {
        ending_at[i] = 1;
        for (int j = 0; j < i; j++)
            if (f[j] <= f[i] && ending_at[j] + 1 > ending_at[i])
                ending_at[i] = ending_at[j] + 1;
        if (ending_at[i] > longest)
            longest = ending_at[i];
    }
    return N - longest;
}
#else
static int count_descents(const int32_t f[N]) {
    int descents = 0;
    for (int i = 1; i < N; i++)
        descents += f[i - 1] > f[i];
    return descents;
}
#endif

int main(void) {
    int32_t f[N];
    PLINKO_INPUT(f);

    int step = find_disorder(f, N);

    plinko_partition(step);
    plinko_event("reject", step != 0);
    plinko_value("n", N);
#ifdef TRUE_DISTANCE
    plinko_value("distance", distance_from_sorted(f));
    plinko_claim("P(reject) >= distance/n");
#else
    plinko_value("descents", count_descents(f));
    plinko_claim("P(reject) >= descents/n");
#endif
}
