// run: verify --timeout 1 --claim 'P(done) == 1'
// exit: 3
// says: time
// run: verify --timeout 60 --memory 150M -DHOARD --claim 'P(done) == 1'
// exit: 3
// says: memory
// run: eval --unwind 3 -DSOMETIMES --expr 'P(done)'
// json: {"values": {"P(done)": {"lower": "2/3", "upper": "1"}}}
#include <plinko.h>
#include <stdlib.h>

int main(void) {
#if defined SOMETIMES
    if (plinko_bernoulli(1, 3))
        for (;;) {}
#elif defined HOARD
    while (malloc(1)) {}
#else
    for (unsigned odd = 1; odd != 0; odd += 2) {}
#endif
    plinko_event("done", true);
}
