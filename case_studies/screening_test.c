// Bayes' rule: a test that is right nine times in ten, for a disease that one in a hundred has,
// is wrong about eleven of twelve people whom it flags.
//
//   -DBUGGY  the specificity is used as the rate of false alarms
#include "harness.h"

enum { PREVALENCE = 1, SENSITIVITY = 90, SPECIFICITY = 90 };

static bool percent(int chance) { return plinko_bernoulli(chance, 100); }

static bool tests_positive(bool sick) {
    if (sick)
        return percent(SENSITIVITY);
#ifdef BUGGY
    return percent(SPECIFICITY);
#else
    return !percent(SPECIFICITY);
#endif
}

int main(void) {
    bool sick = percent(PREVALENCE);
    plinko_event("sick", sick);
    plinko_event("positive", tests_positive(sick));
    plinko_claim("P(sick | positive) == 1/12");
}
