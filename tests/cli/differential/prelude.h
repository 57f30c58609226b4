/* What every generated program can use. */

#include <plinko.h>
#include <stdlib.h>
#include <string.h>

#ifdef OBSERVING
#define OBSERVE plinko_observe
#else
#define OBSERVE (void)
#endif

struct record {
    int8_t tag;
    int32_t amount;
    uint16_t low : 5, high : 11;
};

struct node {
    int32_t key;
    struct node *next;
};

union word {
    uint32_t whole;
    uint16_t halves[2];
    uint8_t bytes[4];
};

static inline void swap(int32_t *a, int32_t *b) {
    int32_t kept = *a;
    *a = *b;
    *b = kept;
}

static inline int32_t find(const int32_t *row, int32_t length, int32_t wanted) {
    for (int32_t index = 0; index < length; index++)
        if (row[index] == wanted) return index;
    return -1;
}

static inline int32_t search(const int32_t *row, int32_t low, int32_t high, int32_t wanted) {
    if (low >= high) return low;
    int32_t middle = (low + high) / 2;
    if (row[middle] < wanted) return search(row, middle + 1, high, wanted);
    return search(row, low, middle, wanted);
}

static inline void insert(struct node **link, int32_t key) {
    while (*link && (*link)->key < key) link = &(*link)->next;
    struct node *node = malloc(sizeof *node);
    *node = (struct node){key, *link};
    *link = node;
}

static inline int32_t pop(struct node **list) {
    struct node *first = *list;
    if (!first) return 0;
    int32_t key = first->key;
    *list = first->next;
    free(first);
    return key;
}

static inline void clear(struct node **list) {
    while (*list) pop(list);
}

static inline int32_t twice(int32_t number) { return 2 * number; }
static inline int32_t flipped(int32_t number) { return ~number; }
