// Two coins whose biases are inputs, each flipped three times: the example for path filtering.
// The expected number of heads ranges from 1 to 6.
//
//   -DBUGGY  > for >=, so a coin can have no chance of heads
#include "harness.h"

enum { ROUNDS = 3 };

static int heads;

// Shows heads with probability (6 - bias) / 6.
static bool flip(int bias) {
    int roll = (int)plinko_uniform(0, 5);
#ifdef BUGGY
    if (roll > bias) {
#else
    if (roll >= bias) {
#endif
        heads++;
        return true;
    }
    return false;
}

int main(void) {
    int b1, b2;
    PLINKO_INPUT(b1);
    PLINKO_INPUT(b2);
    plinko_assume(0 <= b1 && b1 <= 5);
    plinko_assume(0 <= b2 && b2 <= 5);

    bool first = flip(b1);
    bool second = flip(b2);
    for (int round = 1; round < ROUNDS; round++) {
        flip(b1);
        flip(b2);
    }

    // Sixteen classes: how the first round fell, and whether 4-6, 3, 1-2 or no flips were tails.
    static const int by_first_round[2][2] = {{0, 3}, {2, 1}};
    static const int by_tails[2 * ROUNDS + 1] = {3, 2, 2, 1, 0, 0, 0};
    plinko_partition(4 * by_first_round[first][second] + by_tails[2 * ROUNDS - heads]);

    plinko_value("heads", heads);
    plinko_claim("E(heads) <= 6");
    plinko_claim("E(heads) >= 1");
}
