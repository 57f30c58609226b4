// The extremes lie at inputs that no plain guess finds.
// run: bounds --expr 'E(score)'
// json: {"min": {"value": "0"}, "max": {"value": "1000003/4", "inputs": {"x": "1000003"}}}
// run: bounds --expr 'E(score)' --encoding counting --solver cvc5
// json: {"max": {"value": "1000003/4"}}
// run: bounds --expr '1 - P(scores) * 2'
// json: {"min": {"value": "1/2"}, "max": {"value": "1"}}
#include <plinko.h>

int main(void) {
    uint32_t x;
    PLINKO_INPUT(x);
    bool scores = x < 1000004 && plinko_uniform(0, 3) == x % 4;
    plinko_event("scores", scores);
    plinko_value("score", scores ? x : 0);
}
