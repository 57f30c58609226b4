// A skip list: every key is found, and each level holds half the keys of the one below on average.
//
//   -DN=3 -DLEVELS=3  the number of keys, inserted in any order, and of levels
//   -DBUGGY           a new node takes all its successors from its neighbour on level 0. Every key
//                     is still found, so only the claim about the upper levels shows it
#include "harness.h"

#include <stdlib.h>

#ifndef N
#define N 3
#endif
#ifndef LEVELS
#define LEVELS 3
#endif

struct node {
    int32_t key;
    struct node *next[LEVELS];
};

static int random_height(void) {
    int height = 1;
    while (height < LEVELS && plinko_bernoulli(1, 2))
        height++;
    return height;
}

// Finds on each level the last node whose key is smaller.
static void find_predecessors(struct node *head, int32_t key, struct node *before[LEVELS]) {
    struct node *node = head;
    for (int level = LEVELS - 1; level >= 0; level--) {
        while (node->next[level] && node->next[level]->key < key)
            node = node->next[level];
        before[level] = node;
    }
}

static void insert(struct node *head, int32_t key) {
    struct node *before[LEVELS];
    find_predecessors(head, key, before);
    struct node *node = calloc(1, sizeof *node);
    node->key = key;
    int height = random_height();
    for (int level = 0; level < height; level++) {
#ifdef BUGGY
        node->next[level] = before[0]->next[level];
#else
        node->next[level] = before[level]->next[level];
#endif
        before[level]->next[level] = node;
    }
}

static bool contains(struct node *head, int32_t key) {
    struct node *before[LEVELS];
    find_predecessors(head, key, before);
    return before[0]->next[0] && before[0]->next[0]->key == key;
}

static int count_links(const struct node *head) {
    int links = 0;
    for (int level = 0; level < LEVELS; level++)
        for (const struct node *node = head->next[level]; node; node = node->next[level])
            links++;
    return links;
}

int main(void) {
    int32_t keys[N];
    PLINKO_INPUT(keys);
    assume_distinct(keys, N);

    struct node head = {0};
    for (int i = 0; i < N; i++)
        insert(&head, keys[i]);

    for (int i = 0; i < N; i++)
        plinko_event("lost", !contains(&head, keys[i]));
    plinko_value("links", count_links(&head));
    plinko_value("n", N);
    plinko_value("levels", LEVELS);
    plinko_claim("P(lost) == 0");
    plinko_claim("E(links) == 2*n * (1 - (1/2)^levels)");
}
