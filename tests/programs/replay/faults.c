// run: replay --input which=1 --draws 2
// exit: 4
// json: {"fault": {"kind": "division-by-zero", "line": $division, "draws": ["2"]}}
//
// Without --draws, the enumeration finds them.
// run: replay --input which=2
// exit: 4
// json: {"fault": {"kind": "assertion", "line": $assertion, "draws": ["1"]}}
//
// run: replay --input which=3
// exit: 4
// json: {"fault": {"kind": "null-pointer", "line": $null}}
//
// run: replay --input which=4 --draws 2
// exit: 4
// json: {"fault": {"kind": "out-of-bounds", "line": $overrun}}
//
// run: replay --input which=5 --draws 2
// exit: 4
// json: {"fault": {"kind": "uninitialised"}}
//
// run: replay --input which=4 --draws 1
// says: without a fault
//
// run: replay --input which=4 --draws 3
// exit: 2
// says: cannot draw
#include <assert.h>
#include <plinko.h>

int main(void) {
    int which, table[2] = {0, 0}, unset[1], *nowhere = NULL;
    PLINKO_INPUT(which);
    int draw = plinko_uniform(0, 2);
    if (which == 1) table[0] = 6 / (draw - 2); // <- division
    if (which == 2) assert(draw != 1); // <- assertion
    if (which == 3) table[0] = *nowhere; // <- null
    if (which == 4) table[draw] = 1; // <- overrun
    if (which == 5 && draw == 2) table[0] = unset[0];
    plinko_event("set", table[0] != 0);
}
