// The links of std::list: a ring through a node that holds no element.

namespace std::__detail {

struct _List_node_base {
    _List_node_base *next, *previous;

    static void swap(_List_node_base &a, _List_node_base &b);
    void _M_transfer(_List_node_base *first, _List_node_base *last);
    void _M_reverse();
    void _M_hook(_List_node_base *position);
    void _M_unhook();
};

static void join(_List_node_base *before, _List_node_base *after) {
    before->next = after;
    after->previous = before;
}

void _List_node_base::_M_hook(_List_node_base *position) {
    join(position->previous, this);
    join(this, position);
}

void _List_node_base::_M_unhook() { join(previous, next); }

// Moves the nodes from `first` up to `last` to just before this one.
void _List_node_base::_M_transfer(_List_node_base *first, _List_node_base *last) {
    if (this == last || first == last) return;
    _List_node_base *final = last->previous;
    join(first->previous, last);
    join(previous, first);
    join(final, this);
}

void _List_node_base::swap(_List_node_base &a, _List_node_base &b) {
    _List_node_base spare;
    join(&spare, &spare);
    spare._M_transfer(a.next, &a);
    a._M_transfer(b.next, &b);
    b._M_transfer(spare.next, &spare);
}

void _List_node_base::_M_reverse() {
    _List_node_base *node = this;
    do {
        *node = {node->previous, node->next};
        node = node->previous;
    } while (node != this);
}

} // namespace std::__detail
