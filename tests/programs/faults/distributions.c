// run: verify -DCASE=1
// exit: 4
// json: {"fault": {"kind": "invalid-distribution", "line": $uniform, "inputs": {"n": "0"}}}
// run: verify -DCASE=2
// exit: 4
// json: {"fault": {"kind": "invalid-distribution", "line": $zero, "inputs": {"n": "0"}}}
// run: verify -DCASE=3
// exit: 4
// json: {"fault": {"kind": "invalid-distribution", "line": $above, "inputs": {"n": "255"}}}
// run: verify -DCASE=4
// exit: 4
// json: {"fault": {"kind": "invalid-distribution", "line": $weights, "inputs": {"n": "0"}}}
// run: verify -DCASE=5
// exit: 4
// json: {"fault": {"kind": "invalid-distribution", "line": $hash, "inputs": {"n": "0"}}}
#include <plinko.h>

int main(void) {
    unsigned char n;
    PLINKO_INPUT(n);
    if (CASE == 1) plinko_uniform(1, n); // <- uniform
    if (CASE == 2) plinko_bernoulli(0, n); // <- zero
    if (CASE == 3) plinko_bernoulli(n, 254); // <- above
    if (CASE == 4) plinko_weighted((uint64_t[]){0, n}, 2); // <- weights
    if (CASE == 5) plinko_hash(0, 0, n); // <- hash
    plinko_claim("1 == 1");
}
