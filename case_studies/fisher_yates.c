// The Fisher-Yates shuffle: every card is equally likely at every position.
//
//   -DN=5    the number of cards
//   -DBUGGY  a card cannot be swapped with itself, so none stays in its place
#include "harness.h"

#ifndef N
#define N 5
#endif

static void shuffle(int *deck, int count) {
    for (int i = count - 1; i > 0; i--) {
#ifdef BUGGY
        int j = (int)plinko_uniform(0, i - 1);
#else
        int j = (int)plinko_uniform(0, i);
#endif
        int card = deck[i];
        deck[i] = deck[j];
        deck[j] = card;
    }
}

int main(void) {
    int card, position;
    PLINKO_INPUT(card);
    PLINKO_INPUT(position);
    plinko_assume(0 <= card && card < N);
    plinko_assume(0 <= position && position < N);

    int deck[N];
    for (int i = 0; i < N; i++)
        deck[i] = i;
    shuffle(deck, N);

    plinko_event("lands_there", deck[position] == card);
    plinko_value("n", N);
    plinko_claim("P(lands_there) == 1/n");
}
