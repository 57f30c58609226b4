// Loops that follow drawn indices through memory, and end for reasons that no range shows.
//
// A random permutation of six has H(6) cycles on average. Contracting a square with one diagonal
// down to two nodes cuts off one corner, and so two edges, with probability 1/5 + 4/5 * 1/2.
//
// run: eval -DCYCLES
// value: E(cycles) = 49/20
// run: eval
// value: P(least_cut) = 3/5
#include <plinko.h>

static int parents[4] = {0, 1, 2, 3};

static int find(int node) { return parents[node] == node ? node : (parents[node] = find(parents[node])); }

static int crossing_edges(int crossing[]) {
    static const int edges[][2] = {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}};
    int count = 0;
    for (int edge = 0; edge < 5; edge++)
        if (find(edges[edge][0]) != find(edges[edge][1]))
            crossing[count++] = 4 * edges[edge][0] + edges[edge][1];
    return count;
}

static int cycles(void) {
    int next[6] = {0}, count = 0;
    bool seen[6] = {false};
    for (int i = 0; i < 6; i++) {
        int j = plinko_uniform(0, i);
        next[i] = next[j];
        next[j] = i;
    }
    for (int start = 0; start < 6; start++) {
        count += !seen[start];
        for (int at = start; !seen[at]; at = next[at]) seen[at] = true;
    }
    return count;
}

int main(void) {
#ifdef CYCLES
    plinko_value("cycles", cycles());
#else
    int crossing[5];
    for (int nodes = 4; nodes > 2; nodes--) {
        int edge = crossing[plinko_uniform(0, crossing_edges(crossing) - 1)];
        parents[find(edge / 4)] = find(edge % 4);
    }
    plinko_event("least_cut", crossing_edges(crossing) == 2);
#endif
}
