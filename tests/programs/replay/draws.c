// run: replay --input bias=1 --input keys=4,4
// value: P(heads) = 1/4
// value: E(pick) = 5/4
// value: Var(pick) = 15/16
// value: P(collide) = 1
// value: P(high | heads) = 1/2
// value: P(unreached) = 0
// value: -bias^2 = -1
// json: {"method": "enumerated", "runs": 48}
//
// run: replay --input bias=3 --input keys=4,5
// exit: 1
// json: {"claims": [{"verdict": "refuted"}], "values": {"P(heads)": "3/4"}}
//
// run: replay --input bias=2 --input keys=4,5 --claim 'P(collide) == 1/3'
// json: {"claims": [{"verdict": "holds"}]}
//
// run: replay --input bias=1 --max-runs 10 --samples 1500 --claim 'P(heads) < 0.4' --claim 'P(heads) == 1/4' --claim 'E(pick) < 1'
// json: {"method": "sampled", "runs": 1500, "defaulted": ["keys"], "claims": [{"verdict": "likely"}, {"verdict": "undecided"}, {"verdict": "unlikely"}]}
//
// run: replay --input bias=5
// exit: 2
// says: assumptions rule out
//
// run: replay --input bias=256
// exit: 2
// says: does not fit
//
// run: replay --input keys=1
// exit: 2
// says: has 2 elements
//
// run: replay --input bais=1
// exit: 2
// says: did you mean `bias`?
//
// run: replay --expr 'P(haeds)'
// exit: 2
// says: did you mean `heads`?
#include <plinko.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    uint8_t bias;
    int keys[2];
    PLINKO_INPUT(bias);
    PLINKO_INPUT(keys);
    plinko_assume(bias <= 4);
    plinko_value("bias", bias);
    plinko_claim("P(heads) <= 1/2");
    if (bias == 4) plinko_event("unreached", true);

    plinko_event("heads", plinko_bernoulli(bias, 4));
    plinko_value("pick", plinko_weighted((uint64_t[]){3, 0, 5}, 3));
    plinko_event("collide", plinko_hash(0, keys[0], 3) == plinko_hash(0, keys[1], 3));
    int die = plinko_uniform(-1, 2);
    plinko_observe(die % 2 == 0);
    plinko_event("high", die == 2);
    puts("not a record");
    exit(3);
}
