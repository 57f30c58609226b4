// Symmetry among values that are only tested for equality, and packed bits.
// With 5 people and 365 days, all differ with probability 364 * 363 * 362 * 361 / 365^4.
// run: verify --claim 'P(!shared) == 364*363*362*361 / 365^4' --claim 'P(marked) == 1 - (364/365)^5'
// run: verify --claim 'P(marked) < 1 - (364/365)^5'
// exit: 1
#include <plinko.h>

enum { PEOPLE = 5, DAYS = 365 };

int main(void) {
    uint32_t calendar[(DAYS + 31) / 32] = {0};
    for (int person = 0; person < PEOPLE; person++) {
        unsigned day = plinko_uniform(0, DAYS - 1);
        plinko_event("shared", calendar[day / 32] >> day % 32 & 1);
        calendar[day / 32] |= 1u << day % 32;
    }
    unsigned today = plinko_uniform(0, DAYS - 1);
    plinko_event("marked", calendar[today / 32] & 1u << today % 32);
}
