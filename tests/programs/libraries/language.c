#include "digest.h"
#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>

struct flags { unsigned low : 3; int middle : 7; unsigned long high : 40; };
struct large { long words[5]; };
struct mixed { float x, y; char tag; };
static struct table { char name[3]; short cells[2][3]; } tables[2] = {{"ab", {{1, 2, 3}, {4, 5, 6}}}, {"c"}};
static short *inner = &tables[0].cells[1][2];
static __int128 huge[] = {(__int128)5 << 100 | 7, -1};
static long double precise = 1.0L + 0x1p-60L;
static _Thread_local int started;

__attribute__((constructor(200))) static void second(void) { started *= 10; }
__attribute__((constructor(150))) static void first(void) { started += 3; }

static long sum(int count, ...) {
    va_list rest;
    va_start(rest, count);
    long total = 0;
    while (count--) total = total * 3 + va_arg(rest, int) + (long)va_arg(rest, double);
    total += va_arg(rest, struct large).words[4];
    va_end(rest);
    return total;
}

__attribute__((noinline)) static struct large bump(struct large copy) { return copy.words[4]++, copy; }
__attribute__((noinline)) static struct mixed flip(struct mixed it) { return (struct mixed){it.y, it.x, it.tag + 1}; }
static int by_tens(const void *a, const void *b) { return *(const int *)a / 10 - *(const int *)b / 10; }

static const char *name_of(int number) {
    switch (number) {
    case 0: return "zero";
    case 1: return "one";
    case 2: return "two";
    case 3: return "three";
    default: return "many";
    }
}

static int classify(__int128 wide) {
    switch (wide) {
    case 1: return 10;
    case ((__int128)1 << 64) + 1: return 20;
    default: return 30;
    }
}

static int interpret(const char *code) {
    static void *const steps[] = {&&add, &&twice, &&end};
    int total = 0;
    goto *steps[*code++ - '0'];
add: total += 1; goto *steps[*code++ - '0'];
twice: total *= 2; goto *steps[*code++ - '0'];
end: return total;
}

static void wide_numbers(int one) {
    unsigned __int128 product = huge[0] * one + huge[one] + ((unsigned __int128)0xABCD << 70);
    note(product >> 64), note(product), note(product % 1000003);
    note(classify(one) + classify(((__int128)one << 64) + 1) + classify((__int128)one << 65));
    note((long)((precise * one - 1.0L) * 0x1p62L));
}

static void reals(double x) {
    int exponent;
    double whole;
    note_real(frexp(x, &exponent)), note(exponent), note_real(modf(-x, &whole)), note_real(whole);
    note_real(ceil(-3 * log(x) / pow(log(2), 2))), note_real(sqrt(x) + exp(-x) + fmod(x, 0.3));
    note(lround(x) + ilogb(x) + isnan(x) + (x != x) + 2 * !(x < NAN)), note_real(fdim(x, 1) * (float)x);
}

static void bits(unsigned x) {
    int wrapped;
    note(__builtin_popcount(x) + 64 * __builtin_clz(x) + 4096 * __builtin_ctz(x));
    note(__builtin_bswap32(x) ^ (x << 5 | x >> 27));
    note(__builtin_mul_overflow((int)x, 77777, &wrapped) + (long)wrapped);
    note(abs(-(int)x) + div(-(int)x, 7).rem + ldiv(x, 9).quot);
}

int main(int argc, char **argv) {
    int one = opaque(1);
    note(started + (argc >= 1) + (argv[argc] == NULL));
    struct flags flags = {13 * one, -5, 1ul << 39};
    note(flags.low + flags.middle + flags.high);
    note(*inner + inner[-1] + tables[1].name[0] + tables[one].cells[1][1]);
    struct large large = {{1, 2, 3, 4, 5}};
    note(bump(large).words[4] * 10 + large.words[4]);
    note_real(flip((struct mixed){1.5f, one, 'a'}).x);
    note(sum(9, 1, 1.0, 2, 2.0, 3, 3.0, 4, 4.0, 5, 5.0, 6, 6.0, 7, 7.0, 8, 8.0, 9, 9.0, large));
    for (int rows = one; rows < 4; rows++) {
        int grid[rows][rows + 1];
        grid[rows - 1][rows] = rows;
        note(sizeof grid + grid[rows - 1][rows]);
        note_text(name_of(opaque(rows)));
    }
    int items[] = {31, 12, 35, 7, 18, 30, 3}, key = 15;
    qsort(items, 7, sizeof *items, by_tens);
    for (int i = 0; i < 7; i++) note(items[i]);
    note((int *)bsearch(&key, items, 7, sizeof *items, by_tens) - items);
    atomic_int counter = one;
    int expected = 5;
    note(atomic_fetch_add(&counter, 4)), note(atomic_compare_exchange_strong(&counter, &expected, 9)), note(counter);
    note(interpret(one ? "00112" : "2"));
    wide_numbers(one), reals(0.39 * one), reals(1234.5 * one), bits(0x12340u * one);
}
