// Quicksort with a random pivot: N distinct keys take 2(N+1)H(N) - 4N comparisons on average,
// whatever their order. H(N) is 1 + 1/2 + ... + 1/N.
//
//   -DN=4      the number of keys
//   -DREPEATS  admit equal keys, and claim only the worst case N(N-1)/2
//   -DBUGGY    the last key is never the pivot; the worst case does not show it
#include "harness.h"

#ifndef N
#define N 4
#endif

static int comparisons;

static bool at_most(int32_t a, int32_t b) {
    comparisons++;
    return a <= b;
}

static void swap(int32_t *a, int32_t *b) {
    int32_t old = *a;
    *a = *b;
    *b = old;
}

static int partition(int32_t *keys, int low, int high) {
#ifdef BUGGY
    int chosen = (int)plinko_uniform(low, high - 1);
#else
    int chosen = (int)plinko_uniform(low, high);
#endif
    swap(&keys[chosen], &keys[high]);
    int32_t pivot = keys[high];
    int boundary = low;
    for (int i = low; i < high; i++) {
        if (at_most(keys[i], pivot)) {
            swap(&keys[boundary], &keys[i]);
            boundary++;
        }
    }
    swap(&keys[boundary], &keys[high]);
    return boundary;
}

static void quicksort(int32_t *keys, int low, int high) {
    if (low >= high)
        return;
    int pivot = partition(keys, low, high);
    quicksort(keys, low, pivot - 1);
    quicksort(keys, pivot + 1, high);
}

int main(void) {
    int32_t keys[N];
    PLINKO_INPUT(keys);
    plinko_value("n", N);
#ifdef REPEATS
    plinko_claim("E(comparisons) <= n*(n-1)/2");
#else
    assume_distinct(keys, N);
    int64_t numerator = 0, denominator = 1;
    for (int i = 1; i <= N; i++) {
        numerator = numerator * i + denominator;
        denominator *= i;
    }
    plinko_value("H_numerator", numerator);
    plinko_value("H_denominator", denominator);
    plinko_claim("E(comparisons) == 2*(n+1) * H_numerator/H_denominator - 4*n");
#endif

    quicksort(keys, 0, N - 1);

    plinko_partition(comparisons);
    plinko_value("comparisons", comparisons);
}
