// Draws that are far too wide to list.
// run: verify --claim 'P(below) == limit / 2^40' --claim 'P(third) == 6148914691236517206 / 2^64'
// run: verify --claim 'P(below) < 1'
// exit: 1
// json: {"claims": [{"counterexample": {"inputs": {"limit": "1099511627776"}}}]}
// run: verify --claim 'P(rising) == (2^31 - 1) * (2^31 - 2) / (6 * 2^62)'
// run: verify --claim 'E(draw) == (2^40 - 1) / 2'
#include <plinko.h>
#include <stdlib.h>

int main(void) {
    int64_t limit;
    PLINKO_INPUT(limit);
    plinko_assume(0 <= limit && limit <= 1LL << 40);
    int64_t draw = plinko_uniform(0, (1LL << 40) - 1);
    plinko_event("below", draw < limit);
    plinko_event("third", (uint64_t)plinko_uniform(INT64_MIN, INT64_MAX) % 3 == 0);
    int a = rand(), b = rand(), c = rand();
    plinko_event("rising", a < b && b < c);
    plinko_value("limit", limit);
    plinko_value("draw", draw);
}
