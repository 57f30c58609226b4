// With distinct priorities a treap is a random search tree: the expected depth of the least of n
// keys is H(n) - 1. The priorities are a shuffle, and the tree's shape depends on all of it.
//
// run: eval -DN=5
// value: E(depth) = 77/60
// value: P(at_root) = 1/5
#include <plinko.h>
#include <stdlib.h>

struct node {
    int key, priority;
    struct node *child[2];
};

static struct node *insert(struct node *root, int key, int priority) {
    if (!root) {
        root = malloc(sizeof *root);
        *root = (struct node){key, priority, {NULL, NULL}};
        return root;
    }
    int side = key > root->key;
    struct node *below = root->child[side] = insert(root->child[side], key, priority);
    if (below->priority < root->priority) return root;
    root->child[side] = below->child[!side];
    below->child[!side] = root;
    return below;
}

static void destroy(struct node *root) {
    if (!root) return;
    destroy(root->child[0]);
    destroy(root->child[1]);
    free(root);
}

int main(void) {
    int priorities[N] = {0}, depth = 0;
    for (int i = 0; i < N; i++) {
        int j = plinko_uniform(0, i);
        priorities[i] = priorities[j];
        priorities[j] = i;
    }
    struct node *root = NULL;
    for (int key = 0; key < N; key++) root = insert(root, key, priorities[key]);
    for (struct node *node = root; node->key != 0; node = node->child[0]) depth++;
    plinko_value("depth", depth);
    plinko_event("at_root", root->key == 0);
    destroy(root);
}
