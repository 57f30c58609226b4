/* The four kinds of draw. */

static enum method method;

static uint64_t random_bits(void) { return mix(shared->generator += UINT64_C(0x9E3779B97F4A7C15)); }

static wide random_below(wide bound) {
    wide bits, unusable = -bound % bound;
    do {
        bits = (wide)random_bits() << 64;
        bits |= random_bits();
    } while (bits < unusable);
    return bits % bound;
}

/* The alternative that this run takes, of `count`. */
static struct choice *next_choice(wide count) {
    if (count > plan.max_runs || shared->choice_count == MAX_ENUMERATED_CHOICES) {
        shared->state = TOO_MANY;
        _exit(0);
    }
    struct choice *choice = &shared->choices[shared->choice_count];
    if (shared->choice_count++ >= shared->prescribed) choice->taken = 0;
    choice->count = (uint64_t)count;
    return choice;
}

static bool is_prescribed(void) { return method == FOLLOW && shared->draw_count < plan.draw_count; }

static NORETURN void refuse_prescribed(void) {
    stop_with_error("draw %zu of --draws is %" PRId64 ", which the program cannot draw there",
                    shared->draw_count + 1, (int64_t)plan.draws[shared->draw_count]);
}

static int64_t record_draw(int64_t value) {
    if (shared->draw_count < MAX_RECORDED_DRAWS) shared->draws[shared->draw_count] = value;
    shared->draw_count++;
    return value;
}

int64_t plinko_uniform(int64_t lo, int64_t hi) {
    if (lo > hi) __plinko_fault("invalid-distribution", "the range is empty");
    wide count = (wide)((uint64_t)hi - (uint64_t)lo) + 1, offset = 0;
    shared->branching *= (double)count;
    if (is_prescribed()) {
        __int128 value = plan.draws[shared->draw_count];
        if (value < lo || value > hi) refuse_prescribed();
        offset = (wide)(value - lo);
    } else if (method != ENUMERATE) {
        offset = random_below(count);
    } else if (count > 1) {
        struct choice *choice = next_choice(count);
        choice->weight = 1;
        choice->total = count;
        offset = choice->taken;
    }
    return record_draw((int64_t)((uint64_t)lo + (uint64_t)offset));
}

size_t plinko_weighted(const uint64_t *weights, size_t count) {
    wide total = 0;
    size_t possible = 0, index = 0;
    for (size_t each = 0; each < count; each++) {
        total += weights[each];
        possible += weights[each] > 0;
    }
    if (total == 0) __plinko_fault("invalid-distribution", "every weight is 0");
    shared->branching *= (double)possible;
    if (is_prescribed()) {
        index = (size_t)plan.draws[shared->draw_count];
        if (index >= count || weights[index] == 0) refuse_prescribed();
    } else if (method != ENUMERATE || possible == 1) {
        for (wide rest = random_below(total); rest >= weights[index]; index++)
            rest -= weights[index];
    } else {
        struct choice *choice = next_choice(possible);
        for (uint64_t skip = choice->taken; weights[index] == 0 || skip-- > 0;) index++;
        choice->weight = weights[index];
        choice->total = total;
    }
    return (size_t)record_draw((int64_t)index);
}

bool plinko_bernoulli(uint64_t num, uint64_t den) {
    if (den == 0 || num > den)
        __plinko_fault("invalid-distribution", "the probability is not between 0 and 1");
    return plinko_weighted((uint64_t[]){den - num, num}, 2);
}

int64_t plinko_hash(int64_t function, int64_t key, int64_t range) {
    static struct hashed {
        int64_t function, key, result;
    } *known;
    static size_t count;
    if (range <= 0) __plinko_fault("invalid-distribution", "the range is empty");
    for (size_t index = 0; index < count; index++) {
        if (known[index].function == function && known[index].key == key)
            return record_draw(known[index].result);
    }
    known = realloc(known, (count + 1) * sizeof *known);
    known[count] = (struct hashed){function, key, plinko_uniform(0, range - 1)};
    return known[count++].result;
}
