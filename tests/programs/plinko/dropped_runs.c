// The ends come in either order, and klee_assume drops runs without renormalising.
// run: eval --input door=2
// value: P(winning) = 1/3
// value: E(car) = 5/3
//
// run: replay --input door=2
// value: P(winning) = 1/3
// value: E(car) = 5/3
#include <PSE.h>

int main(void) {
    int door = klee_range(1, 4, "door");
    uint8_t car;
    make_pse_symbolic(&car, sizeof car, "car", 3, 1);
    klee_assume(car != 1);
    if (car == door) mark_state_winning();
    expected_value("car", car);
}
