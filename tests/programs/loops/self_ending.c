// Loops that end by themselves are never cut, so every value is exact.
//
// run: eval
// value: P(found) = 3/5
// value: E(counted) = 150
// value: E(halvings) = 127/128
// value: E(probes) = 10
// value: P(in_list) = 1/5
// value: P(by_pigeonhole) = 3/32
// run: eval --unwind 2 -DCONCRETE
// value: E(heads) = 50
#include <plinko.h>

struct node {
    int key;
    struct node *next;
};

static bool scan(int wanted) {
    for (int i = 0; i < 600; i++)
        if (i == wanted) return true;
    return false;
}

static int probes(int wanted) {
    int count = 0;
    for (int low = 0, high = 1023; low < high; count++) {
        int middle = (low + high) / 2;
        if (middle < wanted) low = middle + 1;
        else high = middle;
    }
    return count;
}

static bool in_list(int wanted) {
    struct node nodes[200], *list = NULL;
    for (int i = 0; i < 200; i++) {
        nodes[i] = (struct node){i, list};
        list = &nodes[i];
    }
    while (list && list->key != wanted) list = list->next;
    return list;
}

static int distinct_draws(void) {
    bool seen[4] = {false};
    for (int count = 0;; count++) {
        int drawn = plinko_uniform(0, 3);
        if (seen[drawn]) return count;
        seen[drawn] = true;
    }
}

int main(void) {
#ifdef CONCRETE
    int heads = 0;
    for (int i = 0; i < 100; i++)
        if (plinko_bernoulli(1, 2)) heads++;
    plinko_value("heads", heads);
#else
    plinko_event("found", scan(plinko_uniform(0, 999)));
    int counted = 0, halvings = 0;
    for (int n = plinko_uniform(0, 300); counted < n;) counted++;
    plinko_value("counted", counted);
    for (uint64_t rest = (uint64_t)(plinko_uniform(0, 127) > 0) << 63; rest; rest >>= 1) halvings++;
    plinko_value("halvings", halvings / 64);
    plinko_value("probes", probes(plinko_uniform(0, 1023)));
    plinko_event("in_list", in_list(plinko_uniform(0, 999)));
    plinko_event("by_pigeonhole", distinct_draws() == 4);
#endif
}
