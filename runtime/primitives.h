/* What the executor offers to models, beyond plinko.h. See src/ir/primitive.rs.
 *
 * Models include no system header, which keeps them quick to compile. They run symbolically, so
 * they prefer loops with a fixed number of rounds to loops that end on data. */

#ifndef PLINKO_PRIMITIVES_H
#define PLINKO_PRIMITIVES_H

#include <plinko.h>

#define NORETURN __attribute__((noreturn))

#ifdef __cplusplus
extern "C" {
#endif

NORETURN void __plinko_fault(const char *kind, const char *detail);
/* `what` is a noun phrase. */
NORETURN void __plinko_unsupported(const char *what);
/* A value that no result may depend on. */
int64_t __plinko_unmodelled(const char *what);
/* Tells the report that `what` was replaced by an ideal. */
void __plinko_idealised(const char *what);
/* Goes on separately for each value. */
int64_t __plinko_split(int64_t value);
bool __plinko_is_concrete(int64_t value);
/* Leaves frames up to the nearest landing pad. `resumed` is false at the throw itself. */
NORETURN void __plinko_unwind(bool resumed);

NORETURN void exit(int status);
NORETURN void abort(void);
void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);

/* Models that other models use. */
size_t strlen(const char *text);
char *strdup(const char *text);
char *strstr(const char *text, const char *part);
int snprintf(char *buffer, size_t size, const char *format, ...);

#ifdef __cplusplus
}
#endif

#endif
