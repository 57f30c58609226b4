// Work that depends on no input and no draw, to measure plain interpretation:
// a sieve, a sort and a hash, for their loops, calls and memory traffic.
#include <plinko.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { SIEVE_LIMIT = 1000000, WORDS = 2000 };

static int count_primes(int limit) {
    bool *composite = calloc(limit, sizeof *composite);
    int primes = 0;
    for (int i = 2; i < limit; i++) {
        if (composite[i])
            continue;
        primes++;
        for (int multiple = 2 * i; multiple < limit; multiple += i)
            composite[multiple] = true;
    }
    free(composite);
    return primes;
}

static uint32_t scramble(uint32_t word) {
    word ^= word << 13;
    word ^= word >> 17;
    return word ^ (word << 5);
}

static bool less(uint32_t a, uint32_t b) { return a < b; }

static void insertion_sort(uint32_t *words, int count) {
    for (int i = 1; i < count; i++) {
        uint32_t word = words[i];
        int j = i;
        for (; j > 0 && less(word, words[j - 1]); j--)
            words[j] = words[j - 1];
        words[j] = word;
    }
}

int main(void) {
    uint32_t words[WORDS] = {1};
    for (int i = 1; i < WORDS; i++)
        words[i] = scramble(words[i - 1]);
    insertion_sort(words, WORDS);
    for (int i = 1; i < WORDS; i++)
        plinko_event("unsorted", less(words[i], words[i - 1]));

    plinko_value("primes", count_primes(SIEVE_LIMIT));
    plinko_claim("P(unsorted) == 0");
    plinko_claim("primes == 78498");
}
