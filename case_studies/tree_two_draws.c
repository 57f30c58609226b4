// A small execution tree in which the second branch depends on both draws.
//
//   -DBUGGY  <= for <
#include "harness.h"

static bool run(void) {
    int x = (int)plinko_uniform(1, 3);
    int y = (int)plinko_uniform(1, 3);
    if (x > 1) {
#ifdef BUGGY
        if (x <= y)
#else
        if (x < y)
#endif
            return true;
    }
    return false;
}

int main(void) {
    plinko_event("success", run());
    plinko_claim("P(success) == 1/9");
}
