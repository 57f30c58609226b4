// run: verify -DCASE=1
// exit: 4
// json: {"fault": {"kind": "division-by-zero", "line": $divide, "inputs": {"x": "41"}}}
// run: verify -DCASE=2
// exit: 4
// json: {"fault": {"kind": "division-overflow", "line": $remainder, "inputs": {"x": "-2147483648"}}}
// run: verify -DCASE=3
// exit: 4
// json: {"fault": {"kind": "oversized-shift", "line": $shift}}
// run: verify -DCASE=4
// run: verify -DCASE=4 --check-overflow
// exit: 4
// json: {"fault": {"kind": "signed-overflow", "line": $add, "inputs": {"x": "2147483647"}}}
// run: verify -DCASE=5
// exit: 4
// json: {"fault": {"kind": "invalid-conversion", "line": $convert}}
#include <plinko.h>

int main(void) {
    int x, result = 0;
    PLINKO_INPUT(x);
    int coin = plinko_uniform(0, 1);
    switch (CASE) {
    case 1: result = 100 / (coin ? x ^ 41 : 1); break; // <- divide
    case 2: result = x % (1 - 2 * coin); break; // <- remainder
    case 3: result = 1u << ((x & 31) + coin); break; // <- shift
    case 4: result = x + coin; break; // <- add
    case 5: result = coin * 1e10; break; // <- convert
    }
    plinko_event("zero", result == 0);
    plinko_claim("P(zero) <= 1");
}
