// A die from coin flips: read three flips as a number, and start over on 6 or 7.
// The loop has no bound, so 1/6 is enclosed between two claims.
//
//   -DBUGGY  > for >=, so the die has a seventh face
#include "harness.h"

static int roll(void) {
    int number;
    do {
        number = 0;
        for (int i = 0; i < 3; i++)
            number = 2 * number + plinko_bernoulli(1, 2);
#ifdef BUGGY
    } while (number > 6);
#else
    } while (number >= 6);
#endif
    return number + 1;
}

int main(void) {
    int face;
    PLINKO_INPUT(face);
    plinko_assume(1 <= face && face <= 6);

    plinko_event("rolled", roll() == face);
    plinko_claim("P(rolled) <= 1/6 + 1e-9");
    plinko_claim("P(rolled) >= 1/6 - 1e-9");
}
