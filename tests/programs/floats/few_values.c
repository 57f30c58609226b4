// Floats that depend on draws and inputs with few values.
//
// run: verify
#include <math.h>
#include <plinko.h>

int main(void) {
    int n;
    PLINKO_INPUT(n);
    plinko_assume(1 <= n && n <= 100);
    plinko_value("n", n);
    plinko_value("root", lround(sqrt(n * n)));

    /* Three tenths add up to more than 0.3, so five of sixteen outcomes do. */
    double sum = 0;
    for (int i = 0; i < 4; i++)
        if (plinko_bernoulli(1, 2)) sum += 0.1;
    plinko_event("over", sum > 0.3);

    static const float weights[] = {0.5f, -1.25f, 8};
    plinko_value("scaled", -weights[plinko_uniform(0, 2)] * 4);

    double x = plinko_uniform(-2, 2) / 2.0, y = plinko_uniform(-2, 2) / 2.0;
    plinko_event("inside", x * x + y * y <= 1);

    plinko_claim("root == n");
    plinko_claim("P(over) == 5/16");
    plinko_claim("E(scaled) == -29/3");
    plinko_claim("P(inside) == 13/25");
}
