// Folds everything that a program computes into the value `digest`, which must come out the same
// under the verifier's models as under the real libraries.
#pragma once

#include <plinko.h>

static uint64_t digest;

static void note(int64_t number) {
    digest = (digest ^ (uint64_t)number) * 1099511628211u + 1;
    plinko_value("digest", (int64_t)(digest >> 16));
}

static void note_text(const char *text) {
    do note(*text); while (*text++);
}

static void note_real(double real) {
    union { double real; int64_t bits; } pun = {real};
    note(pun.bits);
}

// Hides a constant from the optimiser.
static int opaque(int number) {
    volatile int copy = number;
    return copy;
}
