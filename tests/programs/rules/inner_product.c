// Polynomial normal form, traded inputs and deferred decisions. Each bound is tight.
// run: verify --claim 'P(missed) <= 1/2'
// run: verify --claim 'P(missed) < 1/2'
// exit: 1
// json: {"claims": [{"counterexample": {"values": {"P(missed)": "1/2"}}}]}
// run: verify --claim 'P(!missed) >= 1/2'
// run: verify --claim 'P(!missed) >= 1/2 + 1e-30'
// exit: 1
// run: verify -DROUNDS=5 --claim 'P(missed) <= 1/32'
// run: verify -DROUNDS=5 --claim 'P(missed) <= 1/32 + 1e-30'
// run: verify -DROUNDS=5 --claim 'P(missed) <= 1/32 - 1e-30'
// exit: 1
// json: {"claims": [{"counterexample": {"values": {"P(missed)": "1/32"}}}]}
//
// One coin in the middle is slightly biased, and only inputs that differ there alone show it.
// run: verify -DBIASED --claim 'P(missed) <= 1/2'
// exit: 1
// json: {"claims": [{"counterexample": {"values": {"P(missed)": "51/100"}}}]}
#include <plinko.h>

#ifndef ROUNDS
#define ROUNDS 1
#endif
enum { N = 30 };

static bool picks(int i) {
#ifdef BIASED
    if (i == 11)
        return plinko_bernoulli(49, 100);
#endif
    return i >= 0 && plinko_uniform(0, 1);
}

int main(void) {
    uint16_t scale, plain[N], scaled[N];
    PLINKO_INPUT(scale);
    PLINKO_INPUT(plain);
    PLINKO_INPUT(scaled);
    bool differs = false;
    for (int i = 0; i < N; i++)
        differs |= (uint16_t)(scale * plain[i]) != scaled[i];
    plinko_assume(differs);

    bool missed = true;
    for (int round = 0; round < ROUNDS; round++) {
        uint16_t left = 0, right = 0;
        for (int i = 0; i < N; i++) {
            int r = picks(i);
            left += r * plain[i];
            right += r * scaled[i];
        }
        missed &= (uint16_t)(scale * left) == right;
    }
    plinko_event("missed", missed);
}
