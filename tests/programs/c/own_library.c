// The program's own definitions win over the models.
// run: eval
// value: P(four) = 1
// never: rand
#include <plinko.h>

int rand(void) { return 4; }

int main(void) { plinko_event("four", rand() == 4); }
