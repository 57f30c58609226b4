// What cannot be modelled is an error only where a run reaches it.
// run: eval --input which=0
// value: P(heads) = 1/2
//
// run: eval --input which=1 --expr 'P(heads)'
// exit: 2
// says: inline assembly
// says: unsupported.c:$assembly
//
// run: eval --input which=2 --expr 'P(heads)'
// exit: 2
// says: fopen
// says: unsupported.c:$file
//
// run: eval --input which=3 --expr 'P(heads)'
// exit: 2
// says: %n
#include <plinko.h>
#include <stdio.h>

int main(void) {
    int which;
    PLINKO_INPUT(which);
    if (which == 1) __asm__ volatile("nop"); // <- assembly
    if (which == 2) fopen("data", "r"); // <- file
    if (which == 3) printf("ab%n", &which);
    printf("100%% never %d\n", which);
    plinko_event("heads", plinko_bernoulli(1, 2));
}
