// run: verify
// exit: 2
// says: PLINKO_INPUT takes integers
// says: input_of_pointer.c:$misuse
#include <plinko.h>

int main(void) {
    int keys[4], *first = keys;
    PLINKO_INPUT(first); // <- misuse
}
