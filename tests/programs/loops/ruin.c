// A fair walk from 2 reaches 5 before 0 with probability 2/5.
//
// run: verify --claim 'P(rich) > 0.39' --claim 'P(rich) < 0.41'
// run: verify --claim 'P(rich) > 0.41'
// exit: 1
#include <plinko.h>

int main(void) {
    int purse = 2;
    while (0 < purse && purse < 5) {
        if (plinko_bernoulli(1, 2)) purse++;
        else purse--;
    }
    plinko_event("rich", purse == 5);
}
