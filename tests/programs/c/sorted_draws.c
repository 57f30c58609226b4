// The median of three dice is at most 2 when two or three of them are: 3(1/3)²(2/3) + (1/3)³.
// run: eval
// value: P(low) = 7/27
// value: P(two_digits) = 1/6
// value: P(palindrome) = 1/6
#include <plinko.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

int main(void) {
    int dice[3];
    char word[4] = "", reversed[4] = "", total[8];
    for (int i = 0; i < 3; i++) {
        dice[i] = plinko_uniform(1, 6);
        word[i] = reversed[2 - i] = 'a' + dice[i];
    }
    plinko_event("palindrome", strcmp(word, reversed) == 0);
    snprintf(total, sizeof total, "%d", dice[0] + dice[1]);
    plinko_event("two_digits", strlen(total) == 2);
    qsort(dice, 3, sizeof *dice, ascending);
    plinko_event("low", dice[1] <= 2);
}
