// The k-th input of one name is the same variable on every path, so it cannot adapt to a draw.
//
// run: verify --claim 'P(guessed) == 1/2'
// run: eval --input guess=1 --input next=3 --input 'next#2=5'
// value: E(last) = 4
// run: verify --claim 'E(last) < 255'
// exit: 1
// json: {"claims": [{"counterexample": {"inputs": {"next": "255", "next#2": "255"}}}]}
// run: eval --input next=256 --expr 'E(last)'
// exit: 2
// says: the input `next` cannot be 256
// run: eval --input next=1,2 --expr 'E(last)'
// exit: 2
// says: the input `next` takes 1 value, and was given 2
#include <plinko.h>

static bool ask(void) {
    bool guess;
    PLINKO_INPUT(guess);
    return guess;
}

static int read_next(void) {
    unsigned char next;
    PLINKO_INPUT(next);
    return next;
}

int main(void) {
    plinko_event("guessed", plinko_bernoulli(1, 2) ? ask() : !ask());
    if (plinko_bernoulli(1, 2)) read_next();
    plinko_value("last", read_next());
}
