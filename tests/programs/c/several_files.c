// Each file has its own `static` function of the same name.
// run: eval several_files_deck.c
// value: P(ace) = 1/13
// value: E(own) = 1
//
// run: eval --expr 'P(ace)'
// exit: 2
// says: deal
// says: several_files.c:$call
//
// run: eval several_files_deck.c several_files_deck.c --expr 'P(ace)'
// exit: 2
// says: multiply defined
#include <plinko.h>

int deal(int (*pick)(int));
static int size(void) { return 1; }
static int pick(int count) { return plinko_uniform(0, count - 1); }

int main(void) {
    plinko_event("ace", deal(pick) % 13 == 0); // <- call
    plinko_value("own", size());
}
