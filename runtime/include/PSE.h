/* The calls of harnesses written for Plinko, as plinko-smt understands them. */

#ifndef PLINKO_PSE_H
#define PLINKO_PSE_H

#include <assert.h>
#include <klee/klee.h>
#include <stdio.h>

#ifdef __cplusplus
/* Such harnesses count on these. */
#include <algorithm>
#include <random>
#include <string>
#include <type_traits>
#include <vector>

extern "C" {
#endif

/* Stores a uniform draw between the two ends, which may come in either order, in size bytes. */
void __plinko_pse_signed(void *__addr, size_t __size, int64_t __one_end, int64_t __other_end);
void __plinko_pse_unsigned(void *__addr, size_t __size, uint64_t __one_end, uint64_t __other_end);

static inline void mark_state_winning(void) { plinko_event("winning", true); }

#ifdef __cplusplus
}

/* A draw needs no name, so any will do. */
template <class _Tp, class _Name>
void make_pse_symbolic(void *__addr, size_t __size, const _Name &, _Tp __lo, _Tp __hi) {
    static_assert(!std::is_floating_point<_Tp>::value, "only integers can be drawn");
    if (std::is_unsigned<_Tp>::value && sizeof(_Tp) == sizeof(uint64_t)) {
        __plinko_pse_unsigned(__addr, __size, static_cast<uint64_t>(__lo),
                              static_cast<uint64_t>(__hi));
    } else {
        __plinko_pse_signed(__addr, __size, static_cast<int64_t>(__lo), static_cast<int64_t>(__hi));
    }
}

/* For ends of two types. The first parameter keeps this out of calls that name a type. */
template <int = 0, class _Tp, class _Up, class _Name>
typename std::enable_if<!std::is_same<_Tp, _Up>::value>::type
make_pse_symbolic(void *__addr, size_t __size, const _Name &__name, _Tp __lo, _Up __hi) {
    typedef decltype(int64_t() + __lo + __hi) _Wide;
    make_pse_symbolic<_Wide>(__addr, __size, __name, static_cast<_Wide>(__lo),
                             static_cast<_Wide>(__hi));
}

inline void expected_value(const char *__name, int64_t __value) { plinko_value(__name, __value); }
inline void expected_value(const std::string &__name, int64_t __value) {
    plinko_value(__name.c_str(), __value);
}
#else
static inline void expected_value(const char *__name, int64_t __value) {
    plinko_value(__name, __value);
}

#define make_pse_symbolic(addr, size, name, lo, hi)   \
    ((void)(name), _Generic((int64_t)0 + (lo) + (hi), \
         int64_t: __plinko_pse_signed,                \
         long long: __plinko_pse_signed,              \
         default: __plinko_pse_unsigned)(addr, size, lo, hi))
#endif

#endif
