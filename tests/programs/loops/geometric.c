// A bound of n allows n rounds, and what is cut off keeps its probability.
//
// run: eval --unwind 4 --expr 'P(even)'
// json: {"values": {"P(even)": {"lower": "5/8", "upper": "11/16"}}}
// run: eval --unwind 4 --expr 'P(even)' -DRECURSIVE
// json: {"values": {"P(even)": {"lower": "5/8", "upper": "11/16"}}}
// run: verify --unwind 4 --claim 'P(even) > 0.66'
// exit: 3
// says: geometric.c:$loop
// run: verify --claim 'P(even) > 0.666666' --claim 'P(even) < 0.666667'
// run: verify --claim 'P(even) > 0.666666' --claim 'P(even) < 0.666667' -DRECURSIVE
// run: verify --claim 'P(even) > 0.666666' --claim 'P(even) < 0.666667' -DFLAG
#include <plinko.h>

static int heads(void) {
    int count = 0;
#if defined RECURSIVE
    return plinko_bernoulli(1, 2) ? 1 + heads() : count;
#elif defined FLAG
    for (bool done = false; !done;) {
        if (plinko_bernoulli(1, 2)) count++;
        else done = true;
    }
#else
    while (plinko_bernoulli(1, 2)) count++; // <- loop
#endif
    return count;
}

int main(void) { plinko_event("even", heads() % 2 == 0); }
