// run: verify -DCASE=1
// exit: 2
// says: an allocation of 1099511627776 bytes
// says: limits.c:$huge
// run: verify -DCASE=2
// exit: 2
// says: the call depth is over the limit
// run: verify -DCASE=3
// exit: 2
// says: the size of an allocation can take too many values
// says: limits.c:$unbounded
// run: verify -DCASE=4
// exit: 2
// says: `undefined_elsewhere`
// says: limits.c:$external
// run: verify -DCASE=5
// exit: 2
// says: `declared_elsewhere`
// says: limits.c:$variable
#include <plinko.h>
#include <stdlib.h>

int undefined_elsewhere(void);
extern int declared_elsewhere;

static int descend(int depth) { return depth < 0 ? 0 : 1 + descend(depth + 1); }

int main(void) {
    if (CASE == 1) free(malloc((size_t)1 << 40)); // <- huge
    if (CASE == 2) descend(0);
    if (CASE == 3) free(malloc(plinko_uniform(1, 1000000))); // <- unbounded
    if (CASE == 4 && plinko_bernoulli(1, 9)) undefined_elsewhere(); // <- external
    if (CASE == 5) return declared_elsewhere; // <- variable
    plinko_claim("1 == 1");
}
