// The search tree under std::map and std::set.
//
// The headers rely on a search tree and no more, so this is a treap rather than a red-black tree.
// A treap stays correct when a rotation is left out, and rotations are left out wherever the shape
// depends on inputs or draws: there they would multiply the cases, and such trees are small.
//
// The header node's parent is the root, and its children are the first and the last node.

namespace std {

struct _Rb_tree_node_base {
    // In place of the colour. Only the header has 0, which is red.
    unsigned priority;
    _Rb_tree_node_base *parent;
    _Rb_tree_node_base *child[2];
};

namespace {

using Node = _Rb_tree_node_base;
enum Side { LEFT, RIGHT };

bool is_header(const Node *node) { return node->priority == 0; }
bool is_concrete(const Node *node) { return __plinko_is_concrete(reinterpret_cast<int64_t>(node)); }

Node *outermost(Node *node, int side) {
    while (node->child[side]) node = node->child[side];
    return node;
}

// The next node towards `side`, or the header.
Node *neighbour(const Node *node, int side) {
    if (is_header(node)) return node->child[!side];
    if (node->child[side]) return outermost(node->child[side], !side);
    while (!is_header(node->parent) && node == node->parent->child[side]) node = node->parent;
    return node->parent;
}

// Hangs `replacement`, which may be null, where `node` hangs.
void replace(Node *node, Node *replacement) {
    Node *parent = node->parent;
    if (is_header(parent)) parent->parent = replacement;
    else if (parent->child[LEFT] == node) parent->child[LEFT] = replacement;
    else parent->child[RIGHT] = replacement;
    if (replacement) replacement->parent = parent;
}

void adopt(Node *parent, int side, Node *child) {
    parent->child[side] = child;
    if (child) child->parent = parent;
}

void rotate_up(Node *node) {
    Node *parent = node->parent;
    int side = parent->child[RIGHT] == node;
    replace(parent, node);
    adopt(parent, side, node->child[!side]);
    adopt(node, !side, parent);
}

bool outranks_parent(const Node *node) {
    const Node *parent = node->parent;
    return is_concrete(parent) && is_concrete(parent->parent) && is_concrete(parent->child[LEFT]) &&
           is_concrete(parent->child[RIGHT]) && __plinko_is_concrete(parent->priority) &&
           !is_header(parent) && node->priority > parent->priority;
}

// A hash of the address, so that no state is kept.
unsigned priority_of(const Node *node) {
    if (!is_concrete(node)) return 1;
    uint64_t bits = reinterpret_cast<uintptr_t>(node);
    for (int round = 0; round < 2; round++) bits = (bits ^ bits >> 31) * 0x9E3779B97F4A7C15;
    return static_cast<unsigned>(bits >> 32) | 1;
}

} // namespace

Node *_Rb_tree_increment(Node *node) { return neighbour(node, RIGHT); }
Node *_Rb_tree_increment(const Node *node) { return neighbour(node, RIGHT); }
Node *_Rb_tree_decrement(Node *node) { return neighbour(node, LEFT); }
Node *_Rb_tree_decrement(const Node *node) { return neighbour(node, LEFT); }

void _Rb_tree_insert_and_rebalance(bool on_left, Node *node, Node *parent, Node &header) {
    *node = {priority_of(node), parent, {nullptr, nullptr}};
    if (parent == &header) {
        header.parent = header.child[LEFT] = header.child[RIGHT] = node;
        return;
    }
    if (on_left) {
        parent->child[LEFT] = node;
        if (parent == header.child[LEFT]) header.child[LEFT] = node;
    } else {
        parent->child[RIGHT] = node;
        if (parent == header.child[RIGHT]) header.child[RIGHT] = node;
    }
    while (is_concrete(node) && outranks_parent(node)) rotate_up(node);
}

Node *_Rb_tree_rebalance_for_erase(Node *node, Node &header) {
    if (header.child[LEFT] == node) header.child[LEFT] = neighbour(node, RIGHT);
    if (header.child[RIGHT] == node) header.child[RIGHT] = neighbour(node, LEFT);
    if (!node->child[LEFT] || !node->child[RIGHT]) {
        replace(node, node->child[LEFT] ? node->child[LEFT] : node->child[RIGHT]);
        return node;
    }
    Node *successor = outermost(node->child[RIGHT], LEFT);
    replace(successor, successor->child[RIGHT]);
    replace(node, successor);
    adopt(successor, LEFT, node->child[LEFT]);
    adopt(successor, RIGHT, node->child[RIGHT]);
    successor->priority = node->priority;
    return node;
}

} // namespace std
