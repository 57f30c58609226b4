/* The functions of klee/klee.h and PSE.h. */

#include "primitives.h"
#include <klee/klee.h>

uint64_t __plinko_uniform_unsigned(uint64_t lo, uint64_t hi);

void klee_make_symbolic(void *addr, size_t size, const char *name) {
    plinko_input(addr, size, name);
}

int klee_int(const char *name) {
    int value;
    plinko_input(&value, sizeof value, name);
    return value;
}

int klee_range(int begin, int end, const char *name) {
    int value = klee_int(name);
    klee_assume((begin <= value) & (value < end));
    return value;
}

void klee_silent_exit(int status) {
    klee_assume(false);
    exit(status);
}

void klee_abort(void) { abort(); }

void klee_report_error(const char *file, int line, const char *message, const char *suffix) {
    __plinko_fault("assertion", message);
}

void klee_print_expr(const char *message, ...) {}
void klee_warning(const char *message) {}
void klee_warning_once(const char *message) {}
void klee_prefer_cex(void *object, uintptr_t condition) {}
void klee_dump_kquery_state(void) {}
void klee_dump_symbolic_details(const void *addr, ...) {}

static void store(void *addr, size_t size, uint64_t value) {
    switch (size) {
    case 1: *(uint8_t *)addr = (uint8_t)value; break;
    case 2: *(uint16_t *)addr = (uint16_t)value; break;
    case 4: *(uint32_t *)addr = (uint32_t)value; break;
    case 8: *(uint64_t *)addr = value; break;
    default: __plinko_unsupported("make_pse_symbolic on a size other than 1, 2, 4 or 8 bytes");
    }
}

void __plinko_pse_signed(void *addr, size_t size, int64_t one_end, int64_t other_end) {
    bool ascending = one_end <= other_end;
    int64_t lo = ascending ? one_end : other_end, hi = ascending ? other_end : one_end;
    store(addr, size, (uint64_t)plinko_uniform(lo, hi));
}

void __plinko_pse_unsigned(void *addr, size_t size, uint64_t one_end, uint64_t other_end) {
    bool ascending = one_end <= other_end;
    uint64_t lo = ascending ? one_end : other_end, hi = ascending ? other_end : one_end;
    store(addr, size, __plinko_uniform_unsigned(lo, hi));
}
