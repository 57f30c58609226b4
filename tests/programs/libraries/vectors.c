// Explicit vectors, and loops that an optimiser turns into them.
#include "digest.h"

typedef int ints __attribute__((vector_size(16)));
typedef unsigned char bytes __attribute__((vector_size(16)));
typedef float floats __attribute__((vector_size(16)));

__attribute__((noinline)) static ints mingle(ints a, ints b) {
    return __builtin_shufflevector(a * b, a - (b >> 1), 7, 0, 5, 2) + (a < b);
}

int main(void) {
    int count = opaque(67), numbers[80];
    unsigned char small[80];
    for (int i = 0; i < count; i++) numbers[i] = (i * 37 ^ i << 9) % 101 - 50;
    for (int i = 0; i < count; i++) small[i] = numbers[count - 1 - i] > 9 ? numbers[i] * 3 : 200;

    int sum = 0, largest = -99, matches = 0;
    unsigned least = ~0u, parity = 0;
    bool any = false;
    for (int i = 0; i < count; i++) sum += numbers[i] < 0 ? -numbers[i] : numbers[i];
    for (int i = 0; i < count; i++) largest = numbers[i] > largest ? numbers[i] : largest;
    for (int i = 0; i < count; i++) least = small[i] < least ? small[i] : least;
    for (int i = 0; i < count; i++) parity ^= (unsigned)numbers[i] << 3 | (unsigned)numbers[i] >> 29;
    for (int i = 0; i < count; i++) matches += small[i] == 200;
    for (int i = 0; i < count; i++) any |= numbers[i] == 17;
    note(sum), note(largest), note(least), note(parity), note(matches), note(any);

    ints mixed = mingle((ints){1, -2, 3, count}, (ints){9, 8, -7, 6});
    mixed[count % 4] += 1000;
    bytes raw = (bytes)mixed;
    floats halves = -__builtin_convertvector(mixed, floats) / 2;
    for (int i = 0; i < 16; i++) note(raw[i]), note_real(halves[i % 4]);
    note((int64_t)((__int128)mixed >> 48));
}
