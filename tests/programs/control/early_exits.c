// The runs that leave a loop early merge while others are still on their way, and neither may take
// the other's share.
//
// run: verify
#include <plinko.h>
#include <stdlib.h>

struct node {
    struct node *next;
};

static bool survives(int rounds) {
    for (; rounds > 0; rounds--)
        if (plinko_uniform(0, 3) > 0) return false;
    return true;
}

int main(void) {
    unsigned char rounds;
    PLINKO_INPUT(rounds);
    plinko_assume(rounds <= 3);
    plinko_event("survived", survives(rounds));
    plinko_value("odds", 1 << 2 * rounds);

    struct node *list = NULL;
    for (int i = 0; i < 3; i++)
        if (plinko_bernoulli(1, 2)) {
            struct node *node = malloc(sizeof *node);
            node->next = list;
            list = node;
        }
    int length = 0;
    for (; list; list = list->next) length++;
    plinko_value("length", length);
    plinko_claim("odds * P(survived) == 1");
    plinko_claim("E(length) == 3/2");
}
