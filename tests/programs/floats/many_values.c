// A float that rises or falls with one draw is exact however many values the draw has.
//
// run: eval
// value: P(below) = 644245095/2147483648
// value: P(last_third) = 357913941/1073741824
// value: P(rounds_to_one) = 1/33554432
// value: P(falling) = 1/4
// value: P(either) = 3/8
// value: P(negated) = 1/4
// run: eval -DTWO_DRAWS --expr 'P(inside)'
// exit: 2
// says: cannot model floating point
// says: many_values.c:$square
#include <math.h>
#include <plinko.h>
#include <stdio.h>

static int draw(void) { return plinko_uniform(0, INT32_MAX); }
static double unit(void) { return draw() / (INT32_MAX + 1.0); }

int main(void) {
    /* 0.3 * (2^31 - 1) is 644245094.1. */
    plinko_event("below", draw() / (double)INT32_MAX < 0.3);
    /* 2/3 * 2^31 is 1431655765.3. */
    plinko_event("last_third", (int)(unit() * 3) == 2);
    /* The last 64 values round up to 2^31 as floats. */
    plinko_event("rounds_to_one", (float)draw() / 0x1p31f == 1);
    plinko_event("falling", floor(4 * (1 - unit()) - 0x1p-40) == 3);
    plinko_event("either", (plinko_bernoulli(1, 2) ? unit() : 2 * unit()) < 0.5);
    plinko_event("negated", -unit() > -0.25);

    double x = unit(), y = unit();
    bool inside = x * x + y * y < 1; // <- square
    printf("%d\n", inside);
#ifdef TWO_DRAWS
    plinko_event("inside", inside);
#endif
}
