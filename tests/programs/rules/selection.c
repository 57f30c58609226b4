// Problems that differ only in the names of their inputs, and sums that no order changes.
// Randomized selection of the minimum of n distinct keys takes 2n - 2H(n) comparisons on average.
// run: verify --claim 'E(comparisons) == 2*6 - 2*49/20'
// run: verify --claim 'E(comparisons) < 2*6 - 2*49/20'
// exit: 1
//
// Equal keys all go to the left, so that six of them take 5 + 4 + 3 + 2 + 1.
// run: bounds -DREPEATS --expr 'E(comparisons)'
// json: {"min": {"value": "71/10"}, "max": {"value": "15"}}
//
// This one depends on the order: it is 1/6 only if the first key is the least.
// run: verify --claim 'P(first_is_found_at_once) == 1/6'
// exit: 1
// run: verify --claim 'P(first_is_found_at_once) <= 1/6'
#include <plinko.h>

enum { N = 6 };
static int comparisons, rounds;

static void swap(int *a, int *b) {
    int kept = *a;
    *a = *b;
    *b = kept;
}

static int least(int *keys, int count) {
    rounds++;
    if (count == 1)
        return keys[0];
    swap(&keys[plinko_uniform(0, count - 1)], &keys[count - 1]);
    int smaller = 0;
    for (int i = 0; i < count - 1; i++, comparisons++)
        if (keys[i] <= keys[count - 1])
            swap(&keys[smaller++], &keys[i]);
    return smaller == 0 ? keys[count - 1] : least(keys, smaller);
}

int main(void) {
    int keys[N];
    PLINKO_INPUT(keys);
#ifndef REPEATS
    for (int i = 0; i < N; i++)
        for (int j = 0; j < i; j++)
            plinko_assume(keys[i] != keys[j]);
#endif
    int first = keys[0], found = least(keys, N);
    plinko_event("first_is_found_at_once", rounds == 1 && found == first);
    plinko_value("comparisons", comparisons);
}
