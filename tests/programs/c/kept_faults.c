// Faults that LLVM's passes would erase on the way.
// run: verify -DCASE=1
// exit: 4
// json: {"fault": {"kind": "uninitialised", "line": $unset, "draws": ["0"]}}
//
// run: verify -DCASE=2
// exit: 4
// json: {"fault": {"kind": "out-of-bounds", "line": $past}}
//
// run: verify -DCASE=3
// exit: 4
// json: {"fault": {"kind": "division-by-zero", "line": $dead}}
//
// run: verify -DCASE=4
// exit: 4
//
// run: verify -DCASE=5
// run: verify -DCASE=5 --check-overflow
// exit: 4
// json: {"fault": {"kind": "signed-overflow", "line": $wraps}}
#include <plinko.h>

int main(void) {
    int coin = plinko_uniform(0, 1), result = 1;
#if CASE == 1
    int sometimes;
    if (coin) sometimes = 1;
    result = sometimes; // <- unset
#elif CASE == 2
    int local[2] = {0, 0};
    local[2] = 1; // <- past
#elif CASE == 3
    int unused = 10 / coin; // <- dead
#elif CASE == 4
    if (coin) result = 10 / (CASE - 4);
#elif CASE == 5
    result = INT32_MAX + coin != 0; // <- wraps
#endif
    plinko_event("fine", result == 1);
    plinko_claim("P(fine) == 1");
}
