// run: eval
// value: E(cases) = 223/6
// value: E(tangled) = 9/2
// value: P(escaped) = 15/16
// value: E(after_exit) = 2/3
#include <plinko.h>
#include <stdlib.h>

static int cases(int die) {
    int score = 0;
    switch (die) {
    case 1:
    case 2: score += 100; /* fall through */
    case 3: score += 1; break;
    default: return 10;
    case 6: break;
    }
    return score;
}

/* A loop with two entries. */
static int tangled(bool middle) {
    int steps = 0;
    if (middle) goto second;
first:
    steps++;
second:
    if (++steps < 4) goto first;
    return steps;
}

static bool escape(void) {
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            if (plinko_bernoulli(1, 2)) goto out;
    return false;
out:
    return true;
}

static void maybe_exit(void) {
    if (plinko_bernoulli(1, 3)) exit(1);
}

int main(void) {
    plinko_value("cases", cases(plinko_uniform(1, 6)));
    plinko_value("tangled", tangled(plinko_bernoulli(1, 2)));
    plinko_event("escaped", escape());
    maybe_exit();
    plinko_value("after_exit", 1);
}
