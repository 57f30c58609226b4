/* Where Rust's standard library meets the system. See src/frontend/redirect.rs. */

#include "../primitives.h"

void *aligned_alloc(size_t alignment, size_t size);

/* What malloc guarantees. */
#define USUAL_ALIGNMENT 16

void *__plinko_rust_alloc(size_t size, size_t alignment) {
    return alignment <= USUAL_ALIGNMENT ? malloc(size) : aligned_alloc(alignment, size);
}

void *__plinko_rust_alloc_zeroed(size_t size, size_t alignment) {
    return alignment <= USUAL_ALIGNMENT ? calloc(size, 1)
                                        : memset(aligned_alloc(alignment, size), 0, size);
}

void __plinko_rust_dealloc(void *block) { free(block); }

void *__plinko_rust_realloc(void *block, size_t size, size_t alignment, size_t new_size) {
    if (alignment <= USUAL_ALIGNMENT) return realloc(block, new_size);
    void *moved =
        memcpy(aligned_alloc(alignment, new_size), block, size < new_size ? size : new_size);
    free(block);
    return moved;
}

/* The vtable of a `dyn Fn() -> i32`. */
struct closure_vtable {
    void *drop;
    size_t size, alignment;
    void *call_once, *call_mut;
    int (*call)(void *closure);
};

long __plinko_rust_start(void *main, const struct closure_vtable *vtable) {
    return vtable->call(main);
}

struct hash_keys {
    uint64_t first, second;
};

struct hash_keys __plinko_rust_hash_keys(void) {
    __plinko_idealised("the random keys of HashMap and HashSet (fixed at 0)");
    return (struct hash_keys){0, 0};
}

NORETURN void __plinko_rust_panic(void) { __plinko_fault("panic", NULL); }
NORETURN void __plinko_rust_panic_unwrap(void) { __plinko_fault("panic", "`unwrap` of `None`"); }
NORETURN void __plinko_rust_panic_bounds(void) { __plinko_fault("panic", "index out of bounds"); }
NORETURN void __plinko_rust_panic_assert(void) { __plinko_fault("panic", "assertion failed"); }
NORETURN void __plinko_rust_panic_zero(void) { __plinko_fault("panic", "division by zero"); }
NORETURN void __plinko_rust_panic_overflow(void) { __plinko_fault("panic", "arithmetic overflow"); }

NORETURN void __plinko_rust_panic_with_text(const char *text, size_t length) {
    if (!__plinko_is_concrete((int64_t)text) || !__plinko_is_concrete((int64_t)length))
        __plinko_rust_panic();
    __plinko_fault("panic", memcpy(calloc(length + 1, 1), text, length));
}
