/* <string.h> and <strings.h>. */

static int compare_bytes(const unsigned char *a, const unsigned char *b, size_t size) {
    int order = 0;
    for (size_t index = 0; index < size; index++) {
        if (order == 0) order = a[index] - b[index];
    }
    return order;
}

// A word at a time, so that equal memory is an equation between whole values, not between bytes.
int memcmp(const void *left, const void *right, size_t size) {
    typedef unsigned long long __attribute__((aligned(1), may_alias)) word;
    const unsigned char *a = left, *b = right;
    int order = 0;
    for (; size >= sizeof(word); size -= sizeof(word), a += sizeof(word), b += sizeof(word)) {
        int sign = compare_bytes(a, b, sizeof(word)) < 0 ? -1 : 1;
        if (order == 0) order = *(const word *)a == *(const word *)b ? 0 : sign;
    }
    int rest = compare_bytes(a, b, size);
    return order == 0 ? rest : order;
}

int bcmp(const void *left, const void *right, size_t size) { return memcmp(left, right, size); }
void bzero(void *to, size_t size) { memset(to, 0, size); }
void explicit_bzero(void *to, size_t size) { memset(to, 0, size); }
void bcopy(const void *from, void *to, size_t size) { memmove(to, from, size); }
void *mempcpy(void *to, const void *from, size_t size) {
    return (char *)memcpy(to, from, size) + size;
}

void *memchr(const void *block, int byte, size_t size) {
    for (size_t index = 0; index < size; index++) {
        if (((const char *)block)[index] == (char)byte) return (char *)block + index;
    }
    return NULL;
}

void *memrchr(const void *block, int byte, size_t size) {
    while (size-- > 0) {
        if (((const char *)block)[size] == (char)byte) return (char *)block + size;
    }
    return NULL;
}

size_t strnlen(const char *text, size_t limit) {
    size_t length = 0;
    while (length < limit && text[length]) length++;
    return length;
}

size_t strlen(const char *text) { return strnlen(text, SIZE_MAX); }

static int compare(const char *left, const char *right, size_t limit, bool any_case) {
    for (size_t index = 0; index < limit; index++) {
        int a = (unsigned char)left[index], b = (unsigned char)right[index];
        if (any_case) a = tolower(a), b = tolower(b);
        if ((a != b) | (a == 0)) return a - b;
    }
    return 0;
}

int strcmp(const char *a, const char *b) { return compare(a, b, SIZE_MAX, false); }
int strcoll(const char *a, const char *b) { return strcmp(a, b); }
int strncmp(const char *a, const char *b, size_t limit) { return compare(a, b, limit, false); }
int strcasecmp(const char *a, const char *b) { return compare(a, b, SIZE_MAX, true); }
int strncasecmp(const char *a, const char *b, size_t limit) { return compare(a, b, limit, true); }

/* Copies at most `limit` characters and no terminator, and returns the end of the copy. */
static char *copy(char *to, const char *from, size_t limit) {
    for (; limit > 0 && *from; limit--) *to++ = *from++;
    return to;
}

char *stpcpy(char *to, const char *from) {
    char *end = copy(to, from, SIZE_MAX);
    *end = '\0';
    return end;
}

char *strcpy(char *to, const char *from) { return stpcpy(to, from), to; }

char *strncpy(char *to, const char *from, size_t size) {
    bool ended = false;
    for (size_t index = 0; index < size; index++) {
        to[index] = ended ? '\0' : from[index];
        ended = to[index] == '\0';
    }
    return to;
}

char *strncat(char *to, const char *from, size_t limit) {
    *copy(to + strlen(to), from, limit) = '\0';
    return to;
}

char *strcat(char *to, const char *from) { return strncat(to, from, SIZE_MAX); }

char *strndup(const char *text, size_t limit) {
    size_t length = strnlen(text, limit);
    return memcpy(calloc(length + 1, 1), text, length);
}

char *strdup(const char *text) { return strndup(text, SIZE_MAX); }

char *strchr(const char *text, int c) {
    for (; *text != (char)c; text++) {
        if (!*text) return NULL;
    }
    return (char *)text;
}

char *strrchr(const char *text, int c) { return memrchr(text, c, strlen(text) + 1); }

char *strstr(const char *text, const char *part) {
    for (size_t length = strlen(part); strncmp(text, part, length) != 0; text++) {
        if (!*text) return NULL;
    }
    return (char *)text;
}

static size_t span(const char *text, const char *set, bool inside) {
    size_t length = 0;
    while (text[length] && (strchr(set, text[length]) != NULL) == inside) length++;
    return length;
}

size_t strspn(const char *text, const char *set) { return span(text, set, true); }
size_t strcspn(const char *text, const char *set) { return span(text, set, false); }

char *strpbrk(const char *text, const char *set) {
    text += strcspn(text, set);
    return *text ? (char *)text : NULL;
}

char *strtok_r(char *text, const char *separators, char **rest) {
    char *token = text ? text : *rest;
    token += strspn(token, separators);
    *rest = token + strcspn(token, separators);
    if (!*token) return NULL;
    if (**rest) *(*rest)++ = '\0';
    return token;
}

char *strtok(char *text, const char *separators) {
    static char *rest;
    return strtok_r(text, separators, &rest);
}

int ffs(int bits) { return __builtin_ffs(bits); }
int ffsl(long bits) { return __builtin_ffsl(bits); }
int ffsll(long long bits) { return __builtin_ffsll(bits); }
