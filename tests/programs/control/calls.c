// Function pointers, variadic functions and structs passed by value.
//
// run: eval
// value: E(dispatched) = 8
// value: E(summed) = 233/2
// value: P(kept) = 1
#include <plinko.h>
#include <stdarg.h>

struct large {
    long parts[5];
};

static int twice(int x) { return 2 * x; }
static int square(int x) { return x * x; }
static int shifted(int x) { return x + 6; }

static long last_part(struct large large) { return large.parts[4]++; }

static long sum(int pairs, ...) {
    va_list list, copy;
    va_start(list, pairs);
    long total = 0;
    for (int i = 0; i < pairs; i++) {
        total += va_arg(list, int);
        total += va_arg(list, double);
    }
    va_copy(copy, list);
    total += va_arg(copy, long double);
    total += va_arg(copy, struct large).parts[4];
    va_end(copy);
    va_end(list);
    return total;
}

int main(int argc, char **argv) {
    int (*const table[])(int) = {twice, square, shifted};
    plinko_value("dispatched", table[plinko_uniform(0, 2)](3));
    struct large large = {{0, 0, 0, 0, 100}};
    plinko_value("summed", sum(2, (int)plinko_uniform(1, 2), 2.0, 3, 4.0, 6.0L, large));
    plinko_event("kept", last_part(large) == large.parts[4] && argc == 1 && !argv[1]);
}
