/* KLEE's calls, as plinko-smt understands them. */

#ifndef PLINKO_KLEE_H
#define PLINKO_KLEE_H

#include <plinko.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As plinko_input. */
void klee_make_symbolic(void *__addr, size_t __size, const char *__name);
int klee_int(const char *__name);
/* An input from begin to end, the end left out. */
int klee_range(int __begin, int __end, const char *__name);

/* As plinko_assume; but where it depends on draws it drops those runs, with their probability. */
void klee_assume(uintptr_t __condition);
/* Drops the run. */
__attribute__((noreturn)) void klee_silent_exit(int __status);

/* Faults. */
__attribute__((noreturn)) void klee_abort(void);
__attribute__((noreturn)) void klee_report_error(const char *__file, int __line,
                                                 const char *__message, const char *__suffix);
#define klee_assert(condition) \
    ((condition) ? (void)0 : klee_report_error(__FILE__, __LINE__, #condition, "assert"))

/* Ignored. */
void klee_print_expr(const char *__message, ...);
void klee_warning(const char *__message);
void klee_warning_once(const char *__message);
void klee_prefer_cex(void *__object, uintptr_t __condition);
void klee_dump_kquery_state(void);
void klee_dump_symbolic_details(const void *__addr, ...);

#ifdef __cplusplus
}

/* Harnesses pass these whatever they like. */
template <class... _Anything> void klee_print_expr(const _Anything &...) {}
template <class... _Anything> void klee_dump_kquery_state(const _Anything &...) {}
template <class... _Anything> void klee_dump_symbolic_details(const _Anything &...) {}
#endif

#endif
