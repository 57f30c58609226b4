// A loop with no bound cannot be enumerated, and a constructor may draw.
// run: replay --samples 1000 --claim 'P(one) < 0.4' --claim 'P(one) > 0.27'
// json: {"method": "sampled", "claims": [{"verdict": "likely"}, {"verdict": "likely"}], "idealised": ["rand"]}
#include <plinko.h>

extern "C" int rand();

static const int face = [] {
    int two_bits;
    do two_bits = rand() % 4;
    while (two_bits == 3);
    return two_bits;
}();

int main() { plinko_event("one", face == 1); }
