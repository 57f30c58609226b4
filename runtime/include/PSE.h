/* The calls of harnesses written for Plinko, as plinko-smt understands them. */

#ifndef PLINKO_PSE_H
#define PLINKO_PSE_H

#include <assert.h>
#include <klee/klee.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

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
void __plinko_pse_signed(void *addr, size_t size, int64_t one_end, int64_t other_end);
void __plinko_pse_unsigned(void *addr, size_t size, uint64_t one_end, uint64_t other_end);

static inline void mark_state_winning(void) { plinko_event("winning", true); }

#ifdef __cplusplus
}

/* A draw needs no name, so any will do. */
template <class T, class Name>
void make_pse_symbolic(void *addr, size_t size, const Name &, T lo, T hi) {
    static_assert(!std::is_floating_point<T>::value, "only integers can be drawn");
    if (std::is_unsigned<T>::value && sizeof(T) == sizeof(uint64_t)) {
        __plinko_pse_unsigned(addr, size, static_cast<uint64_t>(lo), static_cast<uint64_t>(hi));
    } else {
        __plinko_pse_signed(addr, size, static_cast<int64_t>(lo), static_cast<int64_t>(hi));
    }
}

/* For ends of two types. The first parameter keeps this out of calls that name a type. */
template <int = 0, class T, class U, class Name>
typename std::enable_if<!std::is_same<T, U>::value>::type
make_pse_symbolic(void *addr, size_t size, const Name &name, T lo, U hi) {
    typedef decltype(int64_t() + lo + hi) Wide;
    make_pse_symbolic<Wide>(addr, size, name, static_cast<Wide>(lo), static_cast<Wide>(hi));
}

inline void expected_value(const char *name, int64_t value) { plinko_value(name, value); }
inline void expected_value(const std::string &name, int64_t value) {
    plinko_value(name.c_str(), value);
}
#else
static inline void expected_value(const char *name, int64_t value) { plinko_value(name, value); }

#define make_pse_symbolic(addr, size, name, lo, hi)   \
    ((void)(name), _Generic((int64_t)0 + (lo) + (hi), \
         int64_t: __plinko_pse_signed,                \
         long long: __plinko_pse_signed,              \
         default: __plinko_pse_unsigned)(addr, size, lo, hi))
#endif

#endif
