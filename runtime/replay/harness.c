/* Inputs, assumptions and results, and the end of a run. */

struct tally {
    size_t count;
    struct entry {
        char *name;
        int64_t value;
    } *entries;
};

static struct tally events, values, input_uses;
static bool observed = true;

/* Starts at 0. */
static int64_t *entry_for(struct tally *tally, const char *name) {
    for (size_t index = 0; index < tally->count; index++) {
        if (strcmp(tally->entries[index].name, name) == 0) return &tally->entries[index].value;
    }
    tally->entries = realloc(tally->entries, (tally->count + 1) * sizeof *tally->entries);
    tally->entries[tally->count] = (struct entry){strdup(name), 0};
    return &tally->entries[tally->count++].value;
}

static void put_tally(const char *field, const struct tally *tally) {
    fprintf(channel, ",\"%s\":{", field);
    for (size_t index = 0; index < tally->count; index++) {
        if (index > 0) putc(',', channel);
        put_text(tally->entries[index].name);
        fprintf(channel, ":%" PRId64, tally->entries[index].value);
    }
    putc('}', channel);
}

static NORETURN void end_run(const char *how) {
    fprintf(channel, "{\"run\":{\"end\":\"%s\",\"observed\":%s,\"odds\":[", how,
            observed ? "true" : "false");
    for (size_t index = 0; index < shared->choice_count; index++) {
        fputs(index > 0 ? ",[" : "[", channel);
        put_wide(shared->choices[index].weight);
        putc(',', channel);
        put_wide(shared->choices[index].total);
        putc(']', channel);
    }
    putc(']', channel);
    put_tally("events", &events);
    put_tally("values", &values);
    fputs("}}", channel);
    end_record();
    shared->state = ENDED;
    _exit(0);
}

NORETURN void __plinko_exit(void) { end_run("finished"); }

void plinko_assume(bool condition) {
    if (!condition) end_run("rejected");
}

void klee_assume(uintptr_t condition) {
    if (!condition) end_run("dropped");
}

void plinko_observe(bool condition) { observed &= condition; }
void plinko_event(const char *name, bool holds) { *entry_for(&events, name) |= holds; }
void plinko_value(const char *name, int64_t value) { *entry_for(&values, name) = value; }
void plinko_claim(const char *text) { mention("claim", text); }
void plinko_partition(int64_t class_id) {}
void __plinko_idealised(const char *what) { mention("idealised", what); }
bool __plinko_is_concrete(int64_t value) { return true; }

enum kind { UNSIGNED, SIGNED, BOOL, EITHER_SIGN };

static bool fits(__int128 value, size_t size, enum kind kind) {
    if (kind == BOOL) return value == 0 || value == 1;
    if (size == sizeof value) return true;
    __int128 count = (__int128)1 << 8 * size;
    return value >= (kind == UNSIGNED ? 0 : -count / 2) &&
           value < (kind == SIGNED ? count / 2 : count);
}

static const struct given_input *given(const char *name) {
    for (size_t index = 0; index < plan.input_count; index++) {
        if (strcmp(plan.inputs[index].name, name) == 0) return &plan.inputs[index];
    }
    return NULL;
}

void __plinko_input(void *addr, size_t size, const char *name, size_t element_size, int kind,
                    size_t rank, const size_t *dimensions) {
    char shown[strlen(name) + 32];
    int64_t use = ++*entry_for(&input_uses, name);
    snprintf(shown, sizeof shown, use == 1 ? "%s" : "%s#%" PRId64, name, use);
    const struct given_input *input = given(shown);
    mention("input", shown);
    memset(addr, 0, size);
    if (!input) return;
    if (input->count != size / element_size) {
        stop_with_error("the input `%s` has %zu elements, but %zu were given", shown,
                        size / element_size, input->count);
    }
    for (size_t index = 0; index < input->count; index++) {
        if (!fits(input->values[index], element_size, (enum kind)kind)) {
            stop_with_error("a value given for the input `%s` does not fit its type", shown);
        }
        memcpy((char *)addr + index * element_size, &input->values[index], element_size);
    }
}

void plinko_input(void *addr, size_t size, const char *name) {
    bool is_integer = size == 1 || size == 2 || size == 4 || size == 8;
    __plinko_input(addr, size, name, is_integer ? size : 1, EITHER_SIGN, 0, NULL);
}
