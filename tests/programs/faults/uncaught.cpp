// run: verify
// exit: 4
// json: {"fault": {"kind": "uncaught-exception", "line": $escapes, "draws": ["3"]}}
#include <plinko.h>

struct Cleanup {
    int &count;
    ~Cleanup() { count++; }
};

static void risk(int drawn, int &count) {
    Cleanup cleanup{count};
    if (drawn == 2) throw 2;
    if (drawn == 3) throw 'c'; // <- escapes
    if (drawn == 4) throw 4;
}

int main() {
    int count = 0;
    try {
        risk(plinko_uniform(1, 4), count);
    } catch (int) {
    }
    plinko_value("count", count);
    plinko_claim("E(count) == 1");
}
