// Arrays and blocks whose size is an input or a draw.
//
// run: verify
#include <plinko.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    int fixed, few;
    PLINKO_INPUT(fixed);
    PLINKO_INPUT(few);
    plinko_assume(fixed * 3 == 12 && 1 <= few && few <= 3);

    for (int round = 0; round < 2; round++) {
        int square[fixed][fixed];
        memset(square, 0, sizeof square);
        square[plinko_uniform(0, fixed - 1)][0] = 1;
        plinko_event("corner", square[0][0]);
    }

    short given[few];
    PLINKO_INPUT(given);
    for (int i = 1; i < few; i++) plinko_assume(given[i] != given[0]);
    plinko_event("first", given[plinko_uniform(0, few - 1)] == given[0]);
    plinko_value("few", few);

    char *text = NULL;
    size_t length = 0;
    for (int i = 0; i < 4; i++)
        if (plinko_bernoulli(1, 2)) {
            text = realloc(text, ++length + 1);
            strcpy(text + length - 1, "x");
        }
    plinko_value("length", text ? strlen(text) : 0);
    free(text);

    char *sparse = calloc(1u << 30, 1);
    sparse[999999999] = 7;
    plinko_value("far", sparse[999999999] + sparse[123456789]);

    plinko_claim("P(corner) == 7/16");
    plinko_claim("few * P(first) == 1");
    plinko_claim("E(length) == 2");
    plinko_claim("far == 7");
}
