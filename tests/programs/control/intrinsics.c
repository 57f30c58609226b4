// Each intrinsic against a plain definition, on all inputs and then on concrete ones.
//
// run: verify
// run: eval --input a=-128 --input b=-1
// value: P(wrong) = 0
// run: eval --input a=100 --input b=52
// value: P(wrong) = 0
// run: eval --input a=0 --input b=8
// value: P(wrong) = 0
#include <plinko.h>

static void agree(long a, long b) { plinko_event("wrong", a != b); }

#define CHECK_OVERFLOW(builtin, type, a, op, b)                  \
    do {                                                         \
        type wrapped;                                            \
        bool overflowed = builtin((type)a, (type)b, &wrapped);   \
        agree(overflowed, (type)a op (type)b != wrapped);        \
    } while (0)

int main(void) {
    int8_t a, b;
    PLINKO_INPUT(a);
    PLINKO_INPUT(b);
    uint8_t u = a, v = b;
    CHECK_OVERFLOW(__builtin_add_overflow, int8_t, a, +, b);
    CHECK_OVERFLOW(__builtin_sub_overflow, int8_t, a, -, b);
    CHECK_OVERFLOW(__builtin_mul_overflow, int8_t, a, *, b);
    CHECK_OVERFLOW(__builtin_add_overflow, uint8_t, a, +, b);
    CHECK_OVERFLOW(__builtin_sub_overflow, uint8_t, a, -, b);
    CHECK_OVERFLOW(__builtin_mul_overflow, uint8_t, a, *, b);

    int ones = 0, length = 0, trailing = 8, reversed = 0;
    for (int bit = 0; bit < 8; bit++)
        if (u >> bit & 1) {
            trailing = ones++ ? trailing : bit;
            length = bit + 1;
            reversed |= 128 >> bit;
        }
    agree(__builtin_popcount(u), ones);
    agree(__builtin_clz(2 * u + 1), 31 - length);
    agree(__builtin_ctz(u | 256), trailing);
    agree(__builtin_bitreverse8(u), reversed);
    agree(__builtin_bswap16(u << 8 | v), v << 8 | u);
    agree(__builtin_rotateleft8(u, v), (uint8_t)((u * 257) << v % 8 >> 8));
    agree(__builtin_rotateright8(u, v), (uint8_t)((u * 257) >> v % 8));
    agree(__builtin_elementwise_min(a + 0, b + 0), a < b ? a : b);
    agree(__builtin_elementwise_max(a + 0u, b + 0u), a + 0u > b + 0u ? a + 0u : b + 0u);
    agree(__builtin_elementwise_abs(a + 0), a < 0 ? -a : a);
    agree(__builtin_elementwise_sub_sat(u + 0u, v + 0u), u > v ? u - v : 0);
    int sum = a + b;
    agree(__builtin_elementwise_add_sat(a * (1 << 24), b * (1 << 24)) >> 24,
          sum > 127 ? 127 : sum < -128 ? -128 : sum);
    agree((unsigned __int128)u << 100 >> 97, u * 8);
    plinko_claim("P(wrong) == 0");
}
