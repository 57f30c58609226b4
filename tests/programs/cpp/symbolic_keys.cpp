// Three keys that may be equal, hashed into four cells through a table of earlier results. The
// first and the last collide for certain if they are equal, and otherwise one time in four.
// run: verify -DTABLE=unordered_map --claim 'P(collide) == (1 + 3 * same) / 4'
// run: verify -DTABLE=map --claim 'P(collide) == (1 + 3 * same) / 4'
#include <map>
#include <plinko.h>
#include <unordered_map>

static std::TABLE<int, int> cells;

static int cell_of(int key) {
    auto found = cells.find(key);
    if (found != cells.end()) return found->second;
    return cells[key] = plinko_uniform(0, 3);
}

int main() {
    int keys[3];
    PLINKO_INPUT(keys);
    int first = cell_of(keys[0]);
    cell_of(keys[1]);
    plinko_event("collide", cell_of(keys[2]) == first);
    plinko_value("same", keys[0] == keys[2]);
}
