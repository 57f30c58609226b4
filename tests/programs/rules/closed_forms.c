// Identities between rational functions of inputs that are too wide to enumerate.
// run: verify --claim 'P(first | differ) == 1/2' --claim 'Var(heads) == 2 * (n/d) * (1 - n/d)'
// run: verify --claim 'P(first | differ) == 1/2 + 1e-30'
// exit: 1
// run: verify --claim 'E(square) == norm'
// run: verify --claim 'E(square) < norm + 1e-30' --claim 'E(square) < norm'
// exit: 1
// json: {"claims": [{"verdict": "proved"}, {"verdict": "refuted"}]}
#include <plinko.h>

int main(void) {
    uint32_t n, d;
    int16_t vector[3];
    PLINKO_INPUT(n);
    PLINKO_INPUT(d);
    PLINKO_INPUT(vector);
    plinko_assume(d > 0 && n <= d);
    bool first = plinko_bernoulli(n, d), second = plinko_bernoulli(n, d);
    plinko_event("first", first);
    plinko_event("differ", first != second);
    plinko_value("heads", first + second);
    plinko_value("n", n);
    plinko_value("d", d);

    int64_t sketch = 0, norm = 0;
    for (int i = 0; i < 3; i++) {
        sketch += plinko_bernoulli(1, 2) ? vector[i] : -vector[i];
        norm += vector[i] * vector[i];
    }
    plinko_value("square", sketch * sketch);
    plinko_value("norm", norm);
}
