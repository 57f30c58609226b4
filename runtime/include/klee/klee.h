/* KLEE's calls, as plinko-smt understands them. */

#ifndef PLINKO_KLEE_H
#define PLINKO_KLEE_H

#include <plinko.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As plinko_input. */
void klee_make_symbolic(void *addr, size_t size, const char *name);
int klee_int(const char *name);
/* An input from begin to end, the end left out. */
int klee_range(int begin, int end, const char *name);

/* As plinko_assume; but where it depends on draws it drops those runs, with their probability. */
void klee_assume(uintptr_t condition);
/* Drops the run. */
__attribute__((noreturn)) void klee_silent_exit(int status);

/* Faults. */
__attribute__((noreturn)) void klee_abort(void);
__attribute__((noreturn)) void klee_report_error(const char *file, int line, const char *message,
                                                 const char *suffix);
#define klee_assert(condition) \
    ((condition) ? (void)0 : klee_report_error(__FILE__, __LINE__, #condition, "assert"))

/* Ignored. */
void klee_print_expr(const char *message, ...);
void klee_warning(const char *message);
void klee_warning_once(const char *message);
void klee_prefer_cex(void *object, uintptr_t condition);
void klee_dump_kquery_state(void);
void klee_dump_symbolic_details(const void *addr, ...);

#ifdef __cplusplus
}

/* Harnesses pass these whatever they like. */
template <class... Anything> void klee_print_expr(const Anything &...) {}
template <class... Anything> void klee_dump_kquery_state(const Anything &...) {}
template <class... Anything> void klee_dump_symbolic_details(const Anything &...) {}
#endif

#endif
