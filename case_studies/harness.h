// What the case studies' harnesses have in common.
#pragma once

#include <plinko.h>
#include <stdbool.h>
#include <stdint.h>

// The value of a macro as a string literal, so that a claim can quote a -D parameter exactly.
#define TEXT(macro) QUOTE(macro)
#define QUOTE(tokens) #tokens

static inline void assume_distinct(const int32_t *keys, int count) {
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++)
            plinko_assume(keys[i] != keys[j]);
}
