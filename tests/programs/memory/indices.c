// Loads and stores at drawn indices: rows, fields, mixed widths and concrete stores in between.
//
// run: eval
// value: P(same_cell) = 1/12
// value: E(field) = 13/4
// value: P(untouched) = 1
// value: E(half) = 257/4
// value: E(swept) = 199
// value: P(copied) = 1/4
#include <plinko.h>

struct entry {
    char tag;
    long weight;
};

static int pick(int count) { return plinko_uniform(0, count - 1); }

int main(void) {
    int matrix[3][4] = {{0}};
    matrix[pick(3)][pick(4)] = 1;
    plinko_event("same_cell", matrix[pick(3)][pick(4)]);

    struct entry entries[4] = {{'a', 1}, {'b', 2}, {'c', 3}, {'d', 4}};
    entries[pick(4)].weight += 3;
    plinko_value("field", entries[pick(4)].weight);
    plinko_event("untouched", entries[0].tag == 'a' && entries[3].tag == 'd');

    union {
        unsigned char bytes[4];
        unsigned short halves[2];
    } word = {{0}};
    word.bytes[pick(4)] = 1;
    plinko_value("half", word.halves[1]);

    int cells[100] = {0}, total = 0;
    cells[pick(100)] = 99;
    for (int i = 0; i < 100; i++) cells[i]++;
    for (int i = 0; i < 100; i++) total += cells[i];
    plinko_value("swept", total);

    struct entry copy = entries[pick(4)];
    entries[pick(4)] = copy;
    plinko_event("copied", entries[2].tag == 'a' || (copy.tag == 'a' && entries[0].tag == 'a'));
}
