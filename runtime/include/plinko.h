/* The calls through which a harness describes its inputs, draws and results to plinko-smt.
 * Valid as C11 and as C++11 or later. */

#ifndef PLINKO_H
#define PLINKO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Every value of these bytes is considered. For integers and arrays, prefer PLINKO_INPUT. */
void plinko_input(void *addr, size_t size, const char *name);

/* A fresh draw from lo to hi, both included. */
int64_t plinko_uniform(int64_t lo, int64_t hi);
/* True with probability num/den. */
bool plinko_bernoulli(uint64_t num, uint64_t den);
/* The index i with probability weights[i] over the sum of all weights. */
size_t plinko_weighted(const uint64_t *weights, size_t count);
/* An ideal hash into [0, range): a fresh draw for a new (function, key), else the earlier one. */
int64_t plinko_hash(int64_t function, int64_t key, int64_t range);

/* Leaves out the inputs for which the condition is false. It must not depend on draws. */
void plinko_assume(bool condition);
/* Conditions every P, E and Var on the condition, separately for each input. */
void plinko_observe(bool condition);

/* The event happens in a run if any call with its name passes true. */
void plinko_event(const char *name, bool holds);
/* A run's value of this name is the last one recorded, else 0. */
void plinko_value(const char *name, int64_t value);
/* A claim to check, such as "P(win) == 2/3". */
void plinko_claim(const char *text);
/* Puts the run in a class, for path filtering. */
void plinko_partition(int64_t class_id);

/* PLINKO_INPUT(x): every value of x is considered. x is an integer, an enum, a bool, or an array of
 * them, which may have a variable length. In C++ it may also be a std::array or a std::vector.
 *
 * The rest of this file finds the shape and the signedness of x. */

/* kind is 0 for unsigned, 1 for signed and 2 for bool. */
void __plinko_input(void *addr, size_t size, const char *name, size_t element_size, int kind,
                    size_t rank, const size_t *dimensions);

#define PLINKO_MAX_RANK_ 12
#define PLINKO_MISUSE_                                                          \
    "PLINKO_INPUT takes integers, bools and arrays of them; for anything else " \
    "use plinko_input(&x, sizeof x, name)"

#ifdef __cplusplus
}

extern "C++" {
namespace plinko_detail {

struct Input {
    const char *name;
    size_t count;
    size_t rank;
    size_t dimensions[2 * PLINKO_MAX_RANK_];
};

template <class T, bool = __is_enum(T)> struct Number {
    static_assert(T(1) / T(2) == T(0), PLINKO_MISUSE_);
    enum { kind = T(-1) < T(1) };
};
template <> struct Number<bool, false> {
    enum { kind = 2 };
};
template <class T> struct Number<T, true> : Number<__underlying_type(T)> {};

/* Each overload handles input.count objects from `first` on. Passing 0 selects the best. */
template <class T> void declare(Input &input, volatile T *first, long) {
    static_assert(!__is_class(T) && !__is_union(T), PLINKO_MISUSE_);
    __plinko_input(const_cast<T *>(first), input.count * sizeof(T), input.name, sizeof(T),
                   Number<T>::kind, input.rank, input.dimensions);
}

template <class T> void nest(Input &input, T *first, size_t length);

template <class T, size_t N> void declare(Input &input, T (*first)[N], int) {
    nest(input, *first, N);
}

template <class T> auto declare(Input &input, T *first, int) -> decltype(void(first->data())) {
    static_assert(__is_trivial(typename T::value_type), PLINKO_MISUSE_);
    /* The elements of several vectors do not lie in one block. */
    for (size_t index = 0; !__is_trivial(T) && input.rank > 0 && index < input.count; index++) {
        Input row = {input.name, 1, 0, {}};
        nest(row, first[index].data(), first[index].size());
    }
    if (__is_trivial(T) || input.rank == 0) nest(input, first->data(), first->size());
}

template <class T> void nest(Input &input, T *first, size_t length) {
    input.dimensions[input.rank++] = length;
    input.count *= length;
    declare(input, first, 0);
}

} // namespace plinko_detail
}
#endif

/* A pointer to an array decays to one to its first element. Each step takes one level off the type
 * and notes its length, or does nothing if the type is no array. */
#ifdef __cplusplus
#define PLINKO_IS_ARRAY_(p) __is_array(__typeof__(*(p)))
#else
#define PLINKO_IS_ARRAY_(p) \
    (!__builtin_types_compatible_p(__typeof__(*(p)), __typeof__(((void)0, *(p)))))
#endif
#define PLINKO_INNER_(p) __builtin_choose_expr(PLINKO_IS_ARRAY_(p), *(p), (p))
/* NOLINTBEGIN(bugprone-macro-parentheses): `inner` is a name to declare. */
#define PLINKO_STEP_(outer, inner)                                   \
    __typeof__(&*PLINKO_INNER_(outer)) inner = PLINKO_INNER_(outer); \
    if (PLINKO_IS_ARRAY_(outer))                                     \
    plinko_shape_[plinko_rank_++] = sizeof *outer / (sizeof *inner + !sizeof *inner)
/* NOLINTEND(bugprone-macro-parentheses) */
#define PLINKO_WALK_(x, shape)                         \
    size_t plinko_rank_ = 0, *plinko_shape_ = (shape); \
    __typeof__(&(x)) plinko_0_ = &(x);                 \
    PLINKO_STEP_(plinko_0_, plinko_1_);                \
    PLINKO_STEP_(plinko_1_, plinko_2_);                \
    PLINKO_STEP_(plinko_2_, plinko_3_);                \
    PLINKO_STEP_(plinko_3_, plinko_4_);                \
    PLINKO_STEP_(plinko_4_, plinko_5_);                \
    PLINKO_STEP_(plinko_5_, plinko_6_);                \
    PLINKO_STEP_(plinko_6_, plinko_7_);                \
    PLINKO_STEP_(plinko_7_, plinko_8_);                \
    PLINKO_STEP_(plinko_8_, plinko_9_);                \
    PLINKO_STEP_(plinko_9_, plinko_10_);               \
    PLINKO_STEP_(plinko_10_, plinko_11_);              \
    PLINKO_STEP_(plinko_11_, plinko_first_)

#if !defined(__cplusplus)
/* The classes 1 to 4 of __builtin_classify_type are integers, characters, enums and bools. */
#define PLINKO_INPUT(...)                                                                   \
    do {                                                                                    \
        size_t plinko_dimensions_[PLINKO_MAX_RANK_];                                        \
        PLINKO_WALK_((__VA_ARGS__), plinko_dimensions_);                                    \
        _Static_assert(__builtin_classify_type(*plinko_first_) <= 4, PLINKO_MISUSE_);       \
        __plinko_input(                                                                     \
            (void *)plinko_0_, sizeof *plinko_0_, #__VA_ARGS__, sizeof *plinko_first_,      \
            _Generic(*plinko_first_, bool: 2, default: (__typeof__(*plinko_first_))-1 < 1), \
            plinko_rank_, plinko_dimensions_);                                              \
    } while (0)
#elif defined(__clang__)
/* No template can take an array of variable length, so the macro goes first. */
#define PLINKO_INPUT(...)                                                  \
    do {                                                                   \
        ::plinko_detail::Input plinko_input_ = {#__VA_ARGS__, 0, 0, {}};   \
        PLINKO_WALK_((__VA_ARGS__), plinko_input_.dimensions);             \
        plinko_input_.rank = plinko_rank_;                                 \
        plinko_input_.count = sizeof *plinko_0_ / (sizeof *plinko_first_); \
        ::plinko_detail::declare(plinko_input_, plinko_first_, 0);         \
    } while (0)
#else
#define PLINKO_INPUT(...)                                                \
    do {                                                                 \
        ::plinko_detail::Input plinko_input_ = {#__VA_ARGS__, 1, 0, {}}; \
        ::plinko_detail::declare(plinko_input_, &(__VA_ARGS__), 0);      \
    } while (0)
#endif

#endif
