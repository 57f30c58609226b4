/* The lines of JSON that go to plinko-smt. */

static FILE *channel;

static void put_text(const char *text) {
    putc('"', channel);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c < ' ' || *c == '"' || *c == '\\') fprintf(channel, "\\u%04x", *c);
        else putc(*c, channel);
    }
    putc('"', channel);
}

static void put_wide(wide number) {
    if (number >= 10) put_wide(number / 10);
    putc('0' + (int)(number % 10), channel);
}

static void end_record(void) {
    putc('\n', channel);
    fflush(channel);
}

static void put_record(const char *kind, const char *text) {
    fprintf(channel, "{\"%s\":", kind);
    put_text(text);
    putc('}', channel);
    end_record();
}

static uint64_t mix(uint64_t bits) {
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

/* Prints the record unless an earlier run did. */
static void mention(const char *kind, const char *text) {
    uint64_t hash = mix((unsigned char)kind[0] << 8 | (unsigned char)kind[1]);
    for (const char *c = text; *c; c++) hash = mix(hash + (unsigned char)*c);
    uint64_t *slot = &shared->mentioned[hash % MAX_MENTIONS];
    if (*slot != hash) put_record(kind, text);
    *slot = hash;
}

/* Ends this run and all that were to come. */
static NORETURN void stop(void) {
    shared->state = STOPPED;
    _exit(0);
}

static NORETURN __attribute__((format(printf, 1, 2))) void stop_with_error(const char *format,
                                                                           ...) {
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    put_record("error", message);
    stop();
}
