/* Formatting into memory. Harnesses build names this way, so the text must be right. */

#include <stdarg.h>

struct sink {
    char *buffer;
    size_t size, length;
};

struct conversion {
    bool left, zeros, alternate;
    char plus; /* What stands before a number that is not negative, or 0. */
    int width, precision, bytes;
};

/* Enough for 128 bits in octal. */
#define MAX_DIGITS 48

static void put(struct sink *sink, char c, int times) {
    for (; times > 0; times--, sink->length++) {
        if (sink->length + 1 < sink->size) sink->buffer[sink->length] = c;
    }
}

static void put_field(struct sink *sink, const struct conversion *how, const char *prefix,
                      int zeros, const char *body, int length) {
    int padding = how->width - (int)strlen(prefix) - zeros - length;
    if (!how->left && !how->zeros) put(sink, ' ', padding);
    for (; *prefix; prefix++) put(sink, *prefix, 1);
    if (!how->left && how->zeros) put(sink, '0', padding);
    put(sink, '0', zeros);
    for (int index = 0; index < length; index++) put(sink, body[index], 1);
    if (how->left) put(sink, ' ', padding);
}

/* Writes the digits so that they stop at `end`, and returns their number, which is 0 for 0. */
static int spell(char *end, uint64_t number, unsigned base, const char *alphabet) {
    int count = 0;
    for (; number != 0; number /= base) end[-++count] = alphabet[number % base];
    return (int)__plinko_split(count);
}

static void put_integer(struct sink *sink, struct conversion *how, char letter, uint64_t bits) {
    int spare = 64 - 8 * how->bytes;
    bool is_signed = letter == 'd' || letter == 'i', is_hex = (letter | 32) == 'x';
    int64_t value = (int64_t)(bits << spare) >> spare;
    bool negative = is_signed && value < 0;
    uint64_t magnitude = negative ? -(uint64_t)value : bits << spare >> spare;

    char digits[MAX_DIGITS], prefix[3] = {negative ? '-' : is_signed ? how->plus : 0};
    const char *alphabet = letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
    int count = spell(digits + MAX_DIGITS, magnitude,
                      is_hex          ? 16
                      : letter == 'o' ? 8
                                      : 10,
                      alphabet);
    int least = how->precision < 0 ? 1 : how->precision;
    if (how->alternate && letter == 'o' && least <= count) least = count + 1;
    if (how->alternate && is_hex && count > 0) prefix[0] = '0', prefix[1] = letter;
    how->zeros &= how->precision < 0;
    put_field(sink, how, prefix, least > count ? least - count : 0, digits + MAX_DIGITS - count,
              count);
}

/* Rounds the exact value to the nearest, and a tie to even, as glibc does. */
static void put_fixed(struct sink *sink, const struct conversion *how, double value) {
    uint64_t bits, scale = 1;
    memcpy(&bits, &value, sizeof bits);
    int places = how->precision < 0 ? 6 : how->precision;
    int shift = 1075 - (int)(bits >> 52 & 0x7FF);
    if (shift <= 0 || places > 19)
        __plinko_unsupported("formatting so large or so precise a float");
    for (int place = 0; place < places; place++) scale *= 10;

    unsigned __int128 scaled = (unsigned __int128)(bits << 12 >> 12 | UINT64_C(1) << 52) * scale;
    unsigned __int128 half = (unsigned __int128)1 << (shift < 120 ? shift - 1 : 119);
    scaled = (scaled + half - 1 + (scaled / half >> 1 & 1)) / half >> 1;

    char text[MAX_DIGITS], *end = text + MAX_DIGITS, *start = end - places;
    memset(text, '0', sizeof text);
    spell(end, (uint64_t)(scaled % scale), 10, "0123456789");
    if (places > 0 || how->alternate) *--start = '.';
    int whole = spell(start, (uint64_t)(scaled / scale), 10, "0123456789");
    start -= whole > 0 ? whole : 1;
    char sign[2] = {bits >> 63 ? '-' : how->plus};
    put_field(sink, how, sign, 0, start, (int)(end - start));
}

static int read_count(const char **format, va_list *arguments) {
    int count = 0;
    if (**format == '*') return ++*format, va_arg(*arguments, int);
    while (IS_digit(**format)) count = 10 * count + *(*format)++ - '0';
    return count;
}

/* Leaves `*format` at the conversion's letter. */
static struct conversion read_conversion(const char **format, va_list *arguments) {
    struct conversion how = {.precision = -1, .bytes = 4};
    for (;; ++*format) {
        if (**format == '-') how.left = true;
        else if (**format == '0') how.zeros = true;
        else if (**format == '#') how.alternate = true;
        else if (**format == '+' || **format == ' ') how.plus = how.plus == '+' ? '+' : **format;
        else break;
    }
    how.width = read_count(format, arguments);
    if (how.width < 0) how.left = true, how.width = -how.width;
    if (**format == '.') ++*format, how.precision = read_count(format, arguments);
    for (;; ++*format) {
        if (**format == 'h') how.bytes /= 2;
        else if (**format == 'l' || **format == 'z' || **format == 'j' || **format == 't')
            how.bytes = 8;
        else return how;
    }
}

size_t strnlen(const char *text, size_t limit);

static void convert(struct sink *sink, struct conversion *how, char letter, va_list *arguments) {
    if (letter == '%') {
        put(sink, '%', 1);
    } else if (letter == 'c' && how->bytes == 4) {
        char c = (char)va_arg(*arguments, int);
        put_field(sink, how, "", 0, &c, 1);
    } else if (letter == 's' && how->bytes == 4) {
        const char *text = va_arg(*arguments, const char *);
        put_field(sink, how, "", 0, text, (int)strnlen(text, (size_t)how->precision));
    } else if (letter == 'f' || letter == 'F') {
        put_fixed(sink, how, va_arg(*arguments, double));
    } else if (letter == 'd' || letter == 'i' || letter == 'u' || letter == 'o' ||
               (letter | 32) == 'x') {
        uint64_t bits =
            how->bytes == 8 ? va_arg(*arguments, uint64_t) : va_arg(*arguments, unsigned);
        put_integer(sink, how, letter, bits);
    } else {
        __plinko_unsupported("a format other than %d, %i, %u, %o, %x, %c, %s and %f");
    }
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list given) {
    struct sink sink = {buffer, size, 0};
    va_list arguments;
    va_copy(arguments, given);
    for (; *format; format++) {
        if (*format != '%') {
            put(&sink, *format, 1);
            continue;
        }
        format++;
        struct conversion how = read_conversion(&format, &arguments);
        convert(&sink, &how, *format, &arguments);
    }
    va_end(arguments);
    if (size > 0) buffer[sink.length < size ? sink.length : size - 1] = '\0';
    return (int)sink.length;
}

int vsprintf(char *buffer, const char *format, va_list arguments) {
    return vsnprintf(buffer, SIZE_MAX, format, arguments);
}

#define FORMAT_THE_REST(buffer, size, format)                \
    va_list arguments;                                       \
    va_start(arguments, format);                             \
    int length = vsnprintf(buffer, size, format, arguments); \
    va_end(arguments);                                       \
    return length

int snprintf(char *buffer, size_t size, const char *format, ...) {
    FORMAT_THE_REST(buffer, size, format);
}
int sprintf(char *buffer, const char *format, ...) { FORMAT_THE_REST(buffer, SIZE_MAX, format); }
