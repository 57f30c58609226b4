// Two dice, of which the first is known to show at least `least`.
// run: eval --input least=5
// value: P(seven) = 1/6
// value: P(double | high) = 2/5
// value: E(first) = 11/2
// value: Var(first) = 1/4
//
// Where `least` is 7 the observation never holds, and the input is left out.
// run: verify --claim 'P(seven) == 1/6' --claim 'E(first) == (least + 6) / 2'
// run: bounds --expr 'E(first)'
// json: {"min": {"value": "7/2", "inputs": {"least": "1"}}, "max": {"value": "6", "inputs": {"least": "6"}}}
// run: verify --claim 'P(double | seven && double) == 0'
// exit: 3
// json: {"verdict": "vacuous"}
// run: eval --expr 'E(first)'
// exit: 2
// says: --input least=
// run: eval --input least=7 --expr 'E(first)'
// exit: 3
// run: verify --claim 'first >= 1'
// exit: 2
// says: depends on draws
// run: verify --claim 'P(seven) <= 1 / (least - 2)'
// exit: 2
// says: divisor is 0
// run: verify --claim 'P(seven) <= 2^least'
// exit: 2
// says: the same for all inputs
#include <plinko.h>

int main(void) {
    int least;
    PLINKO_INPUT(least);
    plinko_assume(1 <= least && least <= 7);
    int first = plinko_uniform(1, 6), second = plinko_uniform(1, 6);
    plinko_observe(first >= least);
    plinko_event("seven", first + second == 7);
    plinko_event("double", first == second);
    plinko_event("high", first + second >= 10);
    plinko_value("first", first);
    plinko_value("least", least);
}
