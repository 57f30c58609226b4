// run: verify -DCASE=1
// exit: 4
// json: {"fault": {"kind": "uninitialised", "line": $local}}
// run: verify -DCASE=2
// exit: 4
// json: {"fault": {"kind": "uninitialised", "line": $cell}}
// run: verify -DCASE=3
// exit: 4
// json: {"fault": {"kind": "uninitialised", "line": $pointer}}
// run: verify -DCASE=4
// exit: 4
// json: {"fault": {"kind": "uninitialised", "line": $bound}}
// run: verify -DCASE=5
// exit: 4
// json: {"fault": {"kind": "uninitialised", "line": $size}}
//
// Padding, unset bits and unused cells may be copied freely.
// run: verify -DCASE=0
#include <plinko.h>
#include <stdlib.h>

struct padded {
    char tag;
    unsigned flag : 1, unset : 9;
};

static struct padded make(bool flag) {
    struct padded made;
    made.flag = flag;
    return made;
}

int main(void) {
    int sometimes, count = 0, *where, *cells = malloc(4 * sizeof *cells);
    bool heads = plinko_bernoulli(1, 2);
    if (heads) {
        sometimes = 1;
        where = &count;
        cells[count++] = 1;
    }
    cells[count] = 0;
    int result = make(heads).flag && cells[0] && sometimes;
    if (CASE == 1) result = sometimes; // <- local
    if (CASE == 2) result = cells[1]; // <- cell
    if (CASE == 3) *where = 1; // <- pointer
    for (int i = 0; CASE == 4 && i < sometimes; i++) result++; // <- bound
    if (CASE == 5) free(malloc(sometimes)); // <- size
    plinko_event("set", result);
    plinko_claim("P(set) == 1/2");
}
