// A generator of the program's own, seeded from the clock, is neither ideal nor fixed.
// run: eval --expr 'P(heads)'
// exit: 2
// says: the time of day
#include <plinko.h>
#include <time.h>

int main(void) {
    uint64_t state = time(NULL);
    state = state * 6364136223846793005u + 1;
    plinko_event("heads", state >> 63);
}
