#define _GNU_SOURCE
#include "digest.h"
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static int sign(int order) { return (order > 0) - (order < 0); }
static void note_place(const char *found, const char *text) { note(found ? found - text : -1); }

static void searches(const char *a, const char *b) {
    note(sign(strcmp(a, b)) + 3 * sign(strncmp(a, b, 2)) + 9 * sign(strcasecmp(a, b)));
    note(sign(memcmp(a, b, 1)) + 3 * sign(strncasecmp(a, b, 3)));
    note(strlen(a) + 16 * strnlen(a, 2) + 256 * strspn(a, b) + 4096 * strcspn(a, b));
    note_place(strstr(a, b), a);
    note_place(strpbrk(a, b), a);
    note_place(strchr(a, b[0]), a);
    note_place(strrchr(a, b[0]), a);
    note_place(memchr(a, b[0], strlen(a)), a);
}

static void copies(const char *a, const char *b) {
    char buffer[48];
    memset(buffer, '#', sizeof buffer);
    strncpy(buffer, a, 5);
    for (int i = 0; i < 7; i++) note(buffer[i]);
    note_text(strncat(strcat(strcpy(buffer, a), b), a, 2));
    for (char *word = strtok(buffer, ", a"); word; word = strtok(NULL, ", a")) note_text(word);
    char *copy = strndup(b, 3);
    note_text(copy);
    free(copy);
}

static void numerals(const char *text) {
    for (int base = 0; base <= 16; base += 8 + 2 * (base == 0)) {
        char *end;
        errno = 0;
        note(strtol(text, &end, base));
        note(errno + 100 * (end - text));
        note(strtoull(text, NULL, 16));
    }
    note(atoi(text));
}

#define FORMAT(...) (note(snprintf(text, sizeof text, __VA_ARGS__)), note_text(text))

static void formats(long number) {
    char text[64];
    int small = (int)number;
    FORMAT("%d|%5d|%-5d|%05d|%+d|% d|%.3d", small, small, small, small, small, small, small);
    FORMAT("%u %x %#X %#o %hhd %hu %.0d", small, small, small, small, small, small, small);
    FORMAT("%ld %lu %zx %*d %%", number, number, number, -4, small);
    FORMAT("%c|%3s|%-6.2s|%s", 'x', "a", "abc", "a text that is too long to fit in the buffer that it goes to");
    FORMAT("%f %.0f %8.2f %-+9.1f|%.12f", small / 7.0, small + 0.5, small / 8.0, small * 0.05, 1e-9 * small);
}

int main(void) {
    const char *words[] = {"", "a", "banana", "Ban", "nan", "b, a\xE9"};
    for (int i = 0; i < opaque(36); i++) searches(words[i / 6], words[i % 6]), copies(words[i / 6], words[i % 6]);
    const char *numbers[] = {"", " -12x", "0x1F", "0x", "077", "+9223372036854775808", "-9223372036854775808"};
    for (int i = 0; i < opaque(7); i++) numerals(numbers[i]);
    long values[] = {0, 1, -3, 250, 70000, INT32_MIN, INT64_MIN};
    for (int i = 0; i < opaque(7); i++) formats(values[i]);
    for (int c = opaque(-1); c < 256; c++) {
        note(isalnum(c) + isalpha(c) + isblank(c) + iscntrl(c) + isdigit(c) + isgraph(c));
        note(islower(c) + isprint(c) + (ispunct)(c) + (isspace)(c) + (isupper)(c) + (isxdigit)(c));
        note(256 * toupper(c) + tolower(c));
    }
    printf("%d\n", 1), puts("output"), fputs("is", stdout), putchar('x'), fprintf(stderr, "ignored");
}
