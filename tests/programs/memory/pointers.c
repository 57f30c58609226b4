// Pointers that are chosen, tagged, subtracted and copied as bytes.
//
// run: eval
// value: E(first) = 2
// value: E(tagged) = 15
// value: E(distance) = 3/2
// value: E(bytewise) = 15
// value: P(equal) = 1/2
#include <plinko.h>

static int *either(int *a, int *b) {
    int *both[] = {a, b};
    return both[plinko_uniform(0, 1)];
}

int main(void) {
    int first = 1, second = 1, left[4] = {10}, right[4] = {20};
    *either(&first, &second) += 2;
    plinko_value("first", first);

    uintptr_t tagged = (uintptr_t)either(left, right) | plinko_bernoulli(1, 3);
    plinko_value("tagged", *(int *)(tagged & ~(uintptr_t)1));

    int *start = either(left, right), *end = start + plinko_uniform(0, 3);
    plinko_value("distance", end - start);

    int *original = either(left, right), *copy;
    for (size_t i = 0; i < sizeof copy; i++) ((char *)&copy)[i] = ((char *)&original)[i];
    plinko_value("bytewise", *copy);
    plinko_event("equal", copy == start);
}
