// Freivalds' check of a matrix product: a wrong product survives each round at most half the time.
//
//   -DN=2            the matrices are N by N
//   -DBITS=32        the width of an entry: 8, 16, 32 or 64
//   -DROUNDS=1       how often the check is repeated
//   -DOFF=SOME_OFF   where C differs from AB: SOME_OFF, ALL_OFF or FIRST_OFF
//   -DBUGGY          a loop starts at 1, as in the pseudocode, so column 0 is never checked;
//                    ALL_OFF is too weak an assumption to show it
#include "harness.h"

#ifndef N
#define N 2
#endif
#ifndef BITS
#define BITS 32
#endif
#ifndef ROUNDS
#define ROUNDS 1
#endif
#ifndef OFF
#define OFF SOME_OFF
#endif

#define UNSIGNED(bits) UNSIGNED_EXPANDED(bits)
#define UNSIGNED_EXPANDED(bits) uint##bits##_t
typedef UNSIGNED(BITS) entry;

enum difference { SOME_OFF, ALL_OFF, FIRST_OFF };

static void multiply(entry matrix[N][N], const entry vector[N], entry result[N]) {
    for (int i = 0; i < N; i++) {
        result[i] = 0;
        for (int j = 0; j < N; j++)
            result[i] += matrix[i][j] * vector[j];
    }
}

static bool passes_round(entry A[N][N], entry B[N][N], entry C[N][N]) {
    entry r[N] = {0}, Br[N], ABr[N], Cr[N];
#ifdef BUGGY
    for (int i = 1; i < N; i++)
#else
    for (int i = 0; i < N; i++)
#endif
        r[i] = plinko_uniform(0, 1);

    multiply(B, r, Br);
    multiply(A, Br, ABr);
    multiply(C, r, Cr);
    for (int i = 0; i < N; i++)
        if (ABr[i] != Cr[i])
            return false;
    return true;
}

static bool freivalds(entry A[N][N], entry B[N][N], entry C[N][N]) {
    for (int round = 0; round < ROUNDS; round++)
        if (!passes_round(A, B, C))
            return false;
    return true;
}

static bool is_off_at(entry A[N][N], entry B[N][N], entry C[N][N], int i, int j) {
    entry product = 0;
    for (int k = 0; k < N; k++)
        product += A[i][k] * B[k][j];
    return product != C[i][j];
}

static bool is_off(entry A[N][N], entry B[N][N], entry C[N][N], enum difference where) {
    if (where == FIRST_OFF)
        return is_off_at(A, B, C, 0, 0);
    bool some = false, all = true;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            bool off = is_off_at(A, B, C, i, j);
            some |= off;
            all &= off;
        }
    }
    return where == ALL_OFF ? all : some;
}

int main(void) {
    entry A[N][N], B[N][N], C[N][N];
    PLINKO_INPUT(A);
    PLINKO_INPUT(B);
    PLINKO_INPUT(C);
    plinko_assume(is_off(A, B, C, OFF));

    plinko_event("fooled", freivalds(A, B, C));
    plinko_value("k", ROUNDS);
    plinko_claim("P(fooled) <= (1/2)^k");
}
