// Sums of independent steps, and chains with a small state. By the reflection principle, a walk of
// 40 steps avoids 0 as often as it ends there: C(40, 20) / 2^40.
// run: verify --claim 'P(ends_at_zero) == 137846528820 / 2^40' --claim 'P(!returns) == 137846528820 / 2^40'
// run: verify --claim 'P(!returns) > 137846528820 / 2^40'
// exit: 1
// run: verify --claim 'Var(end) == 40' --claim 'E(distance) == 40 * 137846528820 / 2^40'
#include <plinko.h>
#include <stdlib.h>

int main(void) {
    int position = 0;
    for (int step = 0; step < 40; step++) {
        position += rand() & 1 ? 1 : -1;
        plinko_event("returns", position == 0);
    }
    plinko_event("ends_at_zero", position == 0);
    plinko_value("end", position);
    plinko_value("distance", abs(position));
}
