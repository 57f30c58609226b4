// run: verify -DCASE=1
// exit: 4
// json: {"fault": {"kind": "assertion", "line": $assertion, "inputs": {"x": "7"}}}
// run: verify -DCASE=1
// exit: 4
// says: check
// says: aborts.c:$caller
// run: verify -DCASE=2
// exit: 4
// json: {"fault": {"kind": "abort", "line": $abort}}
// run: verify -DCASE=3
// exit: 4
// json: {"fault": {"kind": "unreachable", "line": $unreachable}}
// run: verify -DCASE=4
// exit: 4
// json: {"fault": {"kind": "null-pointer", "line": $call}}
#include <assert.h>
#include <plinko.h>
#include <stdlib.h>

static void nothing(void) {}

static void check(bool fine) {
    if (CASE == 1) assert(fine); // <- assertion
    if (CASE == 2 && !fine) abort(); // <- abort
    if (CASE == 3 && !fine) __builtin_unreachable(); // <- unreachable
    if (CASE == 4) (fine ? nothing : NULL)(); // <- call
}

int main(void) {
    unsigned char x;
    PLINKO_INPUT(x);
    check(x != 7 || plinko_uniform(1, 1000000) > 1); // <- caller
    plinko_claim("1 == 1");
}
