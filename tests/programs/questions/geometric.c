// Flips until heads. After 4 rounds, 1/16 of the runs are still flipping.
// run: verify --unwind 4 --claim 'P(even) >= 5/16' --claim 'P(even) <= 6/16'
// run: verify --unwind 4 --claim 'P(even) > 5/16'
// exit: 3
// run: verify --unwind 4 --claim 'P(even) > 6/16'
// exit: 1
// run: verify --unwind 4 --claim 'E(flips) <= 1000'
// exit: 3
// run: verify --claim 'E(flips) <= 2.001' --claim 'P(even) < 1/3 + 1e-30'
// run: verify --claim 'P(even) < 1/3 - 1e-30'
// exit: 1
//
// The assumption comes after the loop, and still leaves inputs out.
// run: verify --claim 'P(small) >= 0.999'
//
// An interval would settle this claim at once, but a fault lies deeper.
// run: verify -DLIMIT=40 --claim 'P(even) < 1/2'
// exit: 4
#include <assert.h>
#include <plinko.h>

int main(void) {
    int x, flips = 0;
    PLINKO_INPUT(x);
    do
        flips++;
    while (plinko_bernoulli(1, 2));
    plinko_assume(x < 10);
#ifdef LIMIT
    assert(flips < LIMIT);
#endif
    plinko_event("even", flips % 2 == 0);
    plinko_event("small", x < 10);
    plinko_value("flips", flips);
}
