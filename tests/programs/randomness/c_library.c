// run: eval
// value: P(third) = 715827883/2147483648
// value: P(odd) = 1/2
// value: P(fair_third) = 1/3
// json: {"idealised": ["rand", "random", "arc4random_uniform"]}
//
// A seed may come from the clock, but a result may not.
// run: eval -DCLOCKED --expr 'P(odd)'
// exit: 2
// says: the time of day
// says: c_library.c:$clock
#include <plinko.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

uint32_t arc4random_uniform(uint32_t bound);

int main(void) {
    srand(time(NULL) ^ getpid());
    srandom(42);
    plinko_event("third", rand() % 3 == 0);
    plinko_event("odd", random() & 1);
    plinko_event("fair_third", arc4random_uniform(3) == 2);
#ifdef CLOCKED
    plinko_event("odd", time(NULL) & 1); // <- clock
#endif
}
