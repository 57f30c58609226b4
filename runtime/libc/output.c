/* Output goes nowhere. No file can be opened, so every stream is a standard one. */

static char standard_streams[3];
void *stdin = &standard_streams[0], *stdout = &standard_streams[1], *stderr = &standard_streams[2];

static int count_of_printed(void) {
    return (int)__plinko_unmodelled("the result of an output function");
}

/* %n is the one way in which printing can change the program's state. */
static int print(const char *format) {
    bool converting = false;
    for (; __plinko_is_concrete((int64_t)format) && __plinko_is_concrete(*format) && *format;
         format++) {
        if (converting && *format == 'n') __plinko_unsupported("the format %n");
        if (*format == '%') converting = !converting;
        else if (converting && *format != 'l' && *format != 'h') converting = !IS_alpha(*format);
    }
    return count_of_printed();
}

int printf(const char *format, ...) { return print(format); }
int vprintf(const char *format) { return print(format); }
int fprintf(void *stream, const char *format, ...) { return print(format); }
int vfprintf(void *stream, const char *format) { return print(format); }
int dprintf(int descriptor, const char *format, ...) { return print(format); }
int __printf_chk(int level, const char *format, ...) { return print(format); }
int __fprintf_chk(void *stream, int level, const char *format, ...) { return print(format); }

int puts(void) { return count_of_printed(); }
int fputs(void) { return count_of_printed(); }
int putchar(int c) { return (unsigned char)c; }
int putc(int c) { return (unsigned char)c; }
int fputc(int c) { return (unsigned char)c; }
size_t fwrite(const void *items, size_t size, size_t count) { return size == 0 ? 0 : count; }
long write(int descriptor, const void *bytes, size_t count) { return (long)count; }
void perror(void) {}
int fflush(void) { return 0; }
void setbuf(void) {}
int setvbuf(void) { return 0; }
