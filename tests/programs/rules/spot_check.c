// Counting constraints in every encoding. One of six neighbouring pairs is checked, twice over.
// run: verify --claim 'P(once) >= descents/6'
// run: verify --claim 'P(wide) >= descents/6'
// run: verify --claim 'P(wide) >= descents/6 + 1e-20'
// exit: 1
// run: verify --claim 'P(wide) <= descents/6'
// exit: 1
// run: verify --encoding unary --claim 'P(wide) <= descents/3'
// run: verify --encoding unary --claim 'P(wide) < descents/3 - 1e-20'
// exit: 1
// run: verify --encoding counting --claim 'P(wide) <= descents/3'
// run: verify --encoding counting --claim 'P(wide) != 5/6'
// exit: 1
// run: verify --encoding order --claim 'P(wide) <= descents/3'
// run: verify --encoding order --claim 'P(wide) < 1'
// exit: 1
// run: verify --encoding real --claim 'P(wide) <= descents/3'
// run: verify --encoding real --claim 'P(twice) != 1/36'
// exit: 1
// run: verify --encoding counting --claim 'P(twice) == (descents/6)^2'
// run: verify --encoding unary --claim 'P(twice) != 1/36 + 1e-20'
#include <plinko.h>

enum { PAIRS = 6 };

static bool descends(const int *a, int64_t pair) { return a[pair] > a[pair + 1]; }

int main(void) {
    int a[PAIRS + 1], descents = 0;
    PLINKO_INPUT(a);
    for (int pair = 0; pair < PAIRS; pair++)
        descents += descends(a, pair);
    int64_t first = plinko_uniform(0, PAIRS - 1), second = plinko_uniform(0, PAIRS - 1);
    plinko_event("once", descends(a, first));
    plinko_event("wide", descends(a, first) || descends(a, (first + 1) % PAIRS));
    plinko_event("twice", descends(a, first) && descends(a, second));
    plinko_value("descents", descents);
}
