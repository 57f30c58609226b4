// The source of optimised_14.ll and optimised_22.ll, which were made from it with
//   clang-N -O2 -S -emit-llvm -gline-tables-only -fdebug-compilation-dir=. \
//           -I../../../runtime/include optimised.c
//
// Each of 32 cells is marked by one of two draws unless both miss it: 32 (1 - (31/32)²) in all.
// run: eval --input last=31
// value: E(marked) = 63/32
#include <plinko.h>

__attribute__((noinline)) int total(const int *cells, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) sum += cells[i];
    return sum;
}

static void mark(int *cells, int index) { cells[index] = 1; }

int main(void) {
    int last, cells[32] = {0};
    PLINKO_INPUT(last);
    plinko_assume(last == 31 || last == 32);
    for (int round = 0; round < 2; round++) mark(cells, plinko_uniform(0, last));
    plinko_value("marked", total(cells, 32));
}
