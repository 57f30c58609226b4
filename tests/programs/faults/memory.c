// Each fault needs the input 3 and the draw 2.
//
// run: verify -DCASE=1
// exit: 4
// json: {"verdict": "fault", "fault": {"kind": "out-of-bounds", "line": $overrun, "inputs": {"n": "3"}, "draws": ["2"]}}
// run: verify -DCASE=2
// exit: 4
// json: {"fault": {"kind": "out-of-bounds", "line": $underrun}}
// run: verify -DCASE=3
// exit: 4
// json: {"fault": {"kind": "null-pointer", "line": $null, "inputs": {"n": "3"}}}
// run: verify -DCASE=4
// exit: 4
// json: {"fault": {"kind": "use-after-free", "line": $freed, "inputs": {"n": "3"}}}
// run: verify -DCASE=5
// exit: 4
// json: {"fault": {"kind": "invalid-free", "line": $last}}
// run: verify -DCASE=6
// exit: 4
// json: {"fault": {"kind": "invalid-free", "line": $interior}}
// run: verify -DCASE=7
// exit: 4
// json: {"fault": {"kind": "use-after-free", "line": $returned}}
// run: verify -DCASE=8
// exit: 4
// json: {"fault": {"kind": "write-to-constant", "line": $constant}}
// run: verify -DCASE=9
// exit: 4
// json: {"fault": {"kind": "out-of-bounds", "line": $far}}
// run: verify -DCASE=10
// exit: 4
// json: {"fault": {"kind": "out-of-bounds", "line": $copy}}
// run: verify -DCASE=11
// exit: 4
// json: {"fault": {"kind": "invalid-free", "line": $stack}}
// run: verify -DCASE=12
// exit: 4
// json: {"fault": {"kind": "use-after-free", "line": $moved}}
// run: verify -DCASE=0
#include <plinko.h>
#include <stdlib.h>
#include <string.h>

static int *escape(int value) {
    int local = value, *address = &local;
    return address;
}

int main(void) {
    int n, table[5] = {0}, *block = calloc(2, sizeof *block);
    PLINKO_INPUT(n);
    plinko_assume(0 <= n && n <= 3);
    int sum = n + plinko_uniform(0, 2);
    bool rare = sum == 5;
    switch (CASE) {
    case 1: table[sum] = 1; break; // <- overrun
    case 2: table[0] = table[4 - sum]; break; // <- underrun
    case 3: *(rare ? NULL : block) = 1; break; // <- null
    case 4:
        if (rare) free(block);
        block[0] = 1; // <- freed
        break;
    case 5: free(rare ? block : NULL); break;
    case 6: free(rare ? block + 1 : NULL); break; // <- interior
    case 7: table[0] = *(rare ? escape(1) : block); break; // <- returned
    case 8: (rare ? (char *)"text" : (char *)block)[0] = 'T'; break; // <- constant
    case 9: table[(int64_t)rare << 35] = 1; break; // <- far
    case 10: memcpy(block, table, 4 + sum); break; // <- copy
    case 11: free(rare ? table : NULL); break; // <- stack
    case 12:
        if (rare && realloc(block, 100)) return block[0]; // <- moved
    }
    free(block); // <- last
    plinko_event("rare", rare);
    plinko_claim("P(rare) <= 1/3");
}
