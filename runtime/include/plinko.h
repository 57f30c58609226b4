/* The calls through which a harness describes its inputs, draws and results to plinko-smt.
 * Valid as C11 and as C++11 or later. Inner names have underscores, so that a harness may define
 * any ordinary word, such as N or size, as a macro. */

#ifndef PLINKO_H
#define PLINKO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Every value of these bytes is considered. For integers and arrays, prefer PLINKO_INPUT. */
void plinko_input(void *__addr, size_t __size, const char *__name);

/* A fresh draw from lo to hi, both included. */
int64_t plinko_uniform(int64_t __lo, int64_t __hi);
/* True with probability num/den. */
bool plinko_bernoulli(uint64_t __num, uint64_t __den);
/* The index i with probability weights[i] over the sum of all weights. */
size_t plinko_weighted(const uint64_t *__weights, size_t __count);
/* An ideal hash into [0, range): a fresh draw for a new (function, key), else the earlier one. */
int64_t plinko_hash(int64_t __which, int64_t __key, int64_t __range);

/* Leaves out the inputs for which the condition is false. It must not depend on draws. */
void plinko_assume(bool __condition);
/* Conditions every P, E and Var on the condition, separately for each input. */
void plinko_observe(bool __condition);

/* The event happens in a run if any call with its name passes true. */
void plinko_event(const char *__name, bool __holds);
/* A run's value of this name is the last one recorded, else 0. */
void plinko_value(const char *__name, int64_t __value);
/* A claim to check, such as "P(win) == 2/3". */
void plinko_claim(const char *__text);
/* Puts the run in a class, for path filtering. */
void plinko_partition(int64_t __class_id);

/* PLINKO_INPUT(x): every value of x is considered. x is an integer, an enum, a bool, or an array of
 * them, which may have a variable length. In C++ it may also be a std::array or a std::vector.
 *
 * The rest of this file finds the shape and the signedness of x. */

/* kind is 0 for unsigned, 1 for signed and 2 for bool. */
void __plinko_input(void *__addr, size_t __size, const char *__name, size_t __element_size,
                    int __kind, size_t __rank, const size_t *__dimensions);

#define PLINKO_MAX_RANK_ 12
#define PLINKO_MISUSE_                                                          \
    "PLINKO_INPUT takes integers, bools and arrays of them; for anything else " \
    "use plinko_input(&x, sizeof x, name)"

#ifdef __cplusplus
}

extern "C++" {
namespace plinko_detail {

struct _Input {
    const char *__name;
    size_t __count;
    size_t __rank;
    size_t __dimensions[2 * PLINKO_MAX_RANK_];
};

template <class _Tp, bool = __is_enum(_Tp)> struct _Number {
    static_assert(_Tp(1) / _Tp(2) == _Tp(0), PLINKO_MISUSE_);
    enum { __kind = _Tp(-1) < _Tp(1) };
};
template <> struct _Number<bool, false> {
    enum { __kind = 2 };
};
template <class _Tp> struct _Number<_Tp, true> : _Number<__underlying_type(_Tp)> {};

/* Each overload handles input.count objects from `first` on. Passing 0 selects the best. */
template <class _Tp> void __declare(_Input &__input, volatile _Tp *__first, long) {
    static_assert(!__is_class(_Tp) && !__is_union(_Tp), PLINKO_MISUSE_);
    __plinko_input(const_cast<_Tp *>(__first), __input.__count * sizeof(_Tp), __input.__name,
                   sizeof(_Tp), _Number<_Tp>::__kind, __input.__rank, __input.__dimensions);
}

template <class _Tp> void __nest(_Input &__input, _Tp *__first, size_t __length);

template <class _Tp, size_t _Length> void __declare(_Input &__input, _Tp (*__first)[_Length], int) {
    __nest(__input, *__first, _Length);
}

template <class _Tp>
auto __declare(_Input &__input, _Tp *__first, int) -> decltype(void(__first->data())) {
    /* The elements of several vectors do not lie in one block. */
    for (size_t __index = 0; !__is_trivial(_Tp) && __input.__rank > 0 && __index < __input.__count;
         __index++) {
        _Input __row = {__input.__name, 1, 0, {}};
        __nest(__row, __first[__index].data(), __first[__index].size());
    }
    if (__is_trivial(_Tp) || __input.__rank == 0) __nest(__input, __first->data(), __first->size());
}

template <class _Tp> void __nest(_Input &__input, _Tp *__first, size_t __length) {
    __input.__dimensions[__input.__rank++] = __length;
    __input.__count *= __length;
    __declare(__input, __first, 0);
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
#define PLINKO_INPUT(...)                                                    \
    do {                                                                     \
        ::plinko_detail::_Input plinko_input_ = {#__VA_ARGS__, 0, 0, {}};    \
        PLINKO_WALK_((__VA_ARGS__), plinko_input_.__dimensions);             \
        plinko_input_.__rank = plinko_rank_;                                 \
        plinko_input_.__count = sizeof *plinko_0_ / (sizeof *plinko_first_); \
        ::plinko_detail::__declare(plinko_input_, plinko_first_, 0);         \
    } while (0)
#else
#define PLINKO_INPUT(...)                                                 \
    do {                                                                  \
        ::plinko_detail::_Input plinko_input_ = {#__VA_ARGS__, 1, 0, {}}; \
        ::plinko_detail::__declare(plinko_input_, &(__VA_ARGS__), 0);     \
    } while (0)
#endif

#endif
