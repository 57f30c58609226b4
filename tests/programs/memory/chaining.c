// A table of lists, indexed by a hash. The first key is behind each later key of its bucket.
//
// run: verify
#include <plinko.h>
#include <stdlib.h>

enum { KEYS = 5, BUCKETS = 3 };

struct node {
    int key;
    struct node *next;
};

int main(void) {
    int keys[KEYS], steps = 0;
    struct node *buckets[BUCKETS] = {NULL};
    PLINKO_INPUT(keys);
    for (int i = 0; i < KEYS; i++) {
        for (int j = 0; j < i; j++) plinko_assume(keys[i] != keys[j]);
        struct node **bucket = &buckets[plinko_hash(0, keys[i], BUCKETS)];
        struct node *node = malloc(sizeof *node);
        *node = (struct node){keys[i], *bucket};
        *bucket = node;
    }
    struct node *node = buckets[plinko_hash(0, keys[0], BUCKETS)];
    for (; node->key != keys[0]; node = node->next) steps++;
    for (int i = 0; i < BUCKETS; i++)
        while ((node = buckets[i])) {
            buckets[i] = node->next;
            free(node);
        }
    plinko_value("steps", steps);
    plinko_claim("E(steps) == 4/3");
}
