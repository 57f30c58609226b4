// Nothing here is reached by an admitted input with a probability above 0, though no range shows it.
//
// run: verify
#include <assert.h>
#include <plinko.h>

int undefined_elsewhere(void);

int main(void) {
    unsigned char a, b;
    int table[4] = {1, 2, 3, 4}, *nowhere = NULL;
    PLINKO_INPUT(a);
    PLINKO_INPUT(b);
    plinko_assume(a * b == 15 && a < b);
    int drawn = plinko_uniform(0, 3);
    assert(b % 5 == 0);
    if (a == 2) *nowhere = undefined_elsewhere();
    if (a == 5) __asm__ volatile("nop");
    if (drawn * drawn == 2) table[a + 100] = 1 / (a - a);
    if (plinko_bernoulli(a / 4, 100)) assert(false);
    if (b == 7)
        for (int spin = 0; spin >= 0; spin ^= 1) {}
    plinko_event("low", table[a] + drawn / b < 5);
    plinko_claim("P(low) == 1");
}
