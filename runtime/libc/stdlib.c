/* <stdlib.h>: arithmetic, allocation, sorting and reading numbers. */

int abs(int value) { return value < 0 ? -value : value; }
long labs(long value) { return value < 0 ? -value : value; }
long long llabs(long long value) { return labs(value); }
intmax_t imaxabs(intmax_t value) { return labs(value); }

struct int_division {
    int quotient, remainder;
};
struct long_division {
    long quotient, remainder;
};

struct int_division div(int a, int b) { return (struct int_division){a / b, a % b}; }
struct long_division ldiv(long a, long b) { return (struct long_division){a / b, a % b}; }
struct long_division lldiv(long a, long b) { return ldiv(a, b); }

/* Every block is aligned to more than anyone asks for. */
void *aligned_alloc(size_t alignment, size_t size) { return malloc(size); }
void *memalign(size_t alignment, size_t size) { return malloc(size); }

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = malloc(size);
    return 0;
}

void *reallocarray(void *block, size_t count, size_t size) {
    return __builtin_mul_overflow(count, size, &size) ? NULL : realloc(block, size);
}

typedef int comparison(const void *, const void *);
typedef int comparison_in_context(const void *, const void *, void *);

struct sorting {
    size_t size;
    comparison *compare;
    comparison_in_context *compare_in_context;
    void *context;
};

static bool in_order(const struct sorting *how, const void *a, const void *b) {
    return (how->compare ? how->compare(a, b) : how->compare_in_context(a, b, how->context)) <= 0;
}

/* Stable, as glibc's is. However the comparisons go, a merge takes the same number of steps. */
static void merge_sort(const struct sorting *how, char *items, size_t count) {
    if (count < 2) return;
    size_t size = how->size, half = count / 2, from_left = 0;
    merge_sort(how, items, half);
    merge_sort(how, items + half * size, count - half);
    char *merged = malloc(count * size);
    for (size_t done = 0; done < count; done++) {
        size_t right = half + done - from_left;
        bool takes_left =
            from_left < half &&
            (right == count || in_order(how, items + from_left * size, items + right * size));
        memcpy(merged + done * size, items + (takes_left ? from_left : right) * size, size);
        from_left += takes_left;
    }
    memcpy(items, merged, count * size);
    free(merged);
}

void qsort(void *items, size_t count, size_t size, comparison *compare) {
    merge_sort(&(struct sorting){size, compare, NULL, NULL}, items,
               (size_t)__plinko_split((int64_t)count));
}

void qsort_r(void *items, size_t count, size_t size, comparison_in_context *compare,
             void *context) {
    merge_sort(&(struct sorting){size, NULL, compare, context}, items,
               (size_t)__plinko_split((int64_t)count));
}

void *bsearch(const void *key, const void *items, size_t count, size_t size, comparison *compare) {
    if (count == 0) return NULL;
    char *middle = (char *)items + count / 2 * size;
    int order = compare(key, middle);
    if (order < 0) return bsearch(key, items, count / 2, size, compare);
    return order == 0 ? middle : bsearch(key, middle + size, (count - 1) / 2, size, compare);
}

struct numeral {
    uint64_t magnitude;
    bool negative, too_large;
};

static int digit_value(int c) {
    return IS_digit(c) ? c - '0' : IS_alpha(c) ? (c | 32) - 'a' + 10 : 36;
}

static struct numeral read_numeral(const char *text, char **end, int base) {
    struct numeral numeral = {0};
    const char *next = text + strspn(text, " \t\n\v\f\r");
    numeral.negative = *next == '-';
    next += *next == '-' || *next == '+';
    if (base % 16 == 0 && next[0] == '0' && (next[1] | 32) == 'x' && IS_xdigit(next[2])) {
        base = 16;
        next += 2;
    }
    if (base == 0) base = *next == '0' ? 8 : 10;
    if (base < 2 || base > 36) return error_number = EINVAL, numeral;
    if (end) *end = (char *)text;
    for (int digit; (digit = digit_value(*next)) < base; next++) {
        numeral.too_large |=
            __builtin_mul_overflow(numeral.magnitude, (uint64_t)base, &numeral.magnitude);
        numeral.too_large |=
            __builtin_add_overflow(numeral.magnitude, (uint64_t)digit, &numeral.magnitude);
        if (end) *end = (char *)next + 1;
    }
    return numeral;
}

unsigned long strtoul(const char *text, char **end, int base) {
    struct numeral numeral = read_numeral(text, end, base);
    if (numeral.too_large) return error_number = ERANGE, UINT64_MAX;
    return numeral.negative ? -numeral.magnitude : numeral.magnitude;
}

long strtol(const char *text, char **end, int base) {
    struct numeral numeral = read_numeral(text, end, base);
    uint64_t limit = (uint64_t)INT64_MAX + numeral.negative;
    if (numeral.too_large || numeral.magnitude > limit) return error_number = ERANGE, (long)limit;
    return (long)(numeral.negative ? -numeral.magnitude : numeral.magnitude);
}

long long strtoll(const char *text, char **end, int base) { return strtol(text, end, base); }
unsigned long long strtoull(const char *text, char **end, int base) {
    return strtoul(text, end, base);
}
int atoi(const char *text) { return (int)strtol(text, NULL, 10); }
long atol(const char *text) { return strtol(text, NULL, 10); }
long long atoll(const char *text) { return strtol(text, NULL, 10); }
