/* <ctype.h> in the "C" locale. The macros of glibc index tables that run from -128 to 255. */

#define WITHIN(c, lo, hi) ((unsigned)((c) - (lo)) <= (hi) - (lo))
#define IS_upper(c) WITHIN(c, 'A', 'Z')
#define IS_lower(c) WITHIN(c, 'a', 'z')
#define IS_digit(c) WITHIN(c, '0', '9')
#define IS_print(c) WITHIN(c, ' ', '~')
#define IS_graph(c) WITHIN(c, '!', '~')
#define IS_alpha(c) (IS_upper(c) | IS_lower(c))
#define IS_alnum(c) (IS_alpha(c) | IS_digit(c))
#define IS_xdigit(c) (IS_digit(c) | WITHIN((c) | 32, 'a', 'f'))
#define IS_space(c) (((c) == ' ') | WITHIN(c, '\t', '\r'))
#define IS_blank(c) (((c) == ' ') | ((c) == '\t'))
#define IS_cntrl(c) (WITHIN(c, 0, 31) | ((c) == 127))
#define IS_punct(c) (IS_graph(c) & !IS_alnum(c))
#define TO_LOWER(c) ((c) + 32 * IS_upper(c))
#define TO_UPPER(c) ((c) - 32 * IS_lower(c))

/* Each class with glibc's bit for it, which its functions return too. */
#define CLASSES(X, c)                                                                \
    X(upper, 0x100, c)                                                               \
    X(lower, 0x200, c) X(alpha, 0x400, c) X(digit, 0x800, c) X(xdigit, 0x1000, c)    \
        X(space, 0x2000, c) X(print, 0x4000, c) X(graph, 0x8000, c) X(blank, 0x1, c) \
            X(cntrl, 0x2, c) X(punct, 0x4, c) X(alnum, 0x8, c)

#define DEFINE_TEST(name, bit, c) \
    int is##name(int c) { return IS_##name(c) ? (bit) : 0; }
CLASSES(DEFINE_TEST, c)

int tolower(int c) { return TO_LOWER(c); }
int toupper(int c) { return TO_UPPER(c); }

#define TIMES_4(F, c) F(c), F((c) + 1), F((c) + 2), F((c) + 3)
#define TIMES_16(F, c) TIMES_4(F, c), TIMES_4(F, c + 4), TIMES_4(F, c + 8), TIMES_4(F, c + 12)
#define TIMES_64(F, c) TIMES_16(F, c), TIMES_16(F, c + 16), TIMES_16(F, c + 32), TIMES_16(F, c + 48)
#define TIMES_128(F, c) TIMES_64(F, c), TIMES_64(F, c + 64)
#define DEFINE_TABLE(type, name, ...)                 \
    const type **__ctype_##name##_loc(void) {         \
        static const type table[384] = {__VA_ARGS__}; \
        static const type *middle = table + 128;      \
        return &middle;                               \
    }

#define PLUS_BIT(name, bit, c) +(bit) * IS_##name(c)
#define BITS(c) (CLASSES(PLUS_BIT, c))
#define AS_BYTE(c) ((c) == -1 ? -1 : (c) & 255)
DEFINE_TABLE(unsigned short, b, [128] = TIMES_128(BITS, 0))
DEFINE_TABLE(int, tolower, TIMES_128(AS_BYTE, -128), TIMES_128(TO_LOWER, 0),
             TIMES_128(AS_BYTE, 128))
DEFINE_TABLE(int, toupper, TIMES_128(AS_BYTE, -128), TIMES_128(TO_UPPER, 0),
             TIMES_128(AS_BYTE, 128))
