// A small execution tree in which two successful paths share their first branch.
//
//   -DBUGGY  the coin's upper end is taken to be exclusive
#include "harness.h"

#ifdef BUGGY
enum { LAST_SIDE = 2 };
#else
enum { LAST_SIDE = 1 };
#endif

static bool run(void) {
    int x = (int)plinko_uniform(1, 3);
    if (x > 1) {
        if (x == 2)
            return true;
        if (plinko_uniform(0, LAST_SIDE) == 0)
            return true;
    }
    return false;
}

int main(void) {
    plinko_event("success", run());
    plinko_claim("P(success) == 1/2");
}
