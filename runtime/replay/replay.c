/* Runs a harness natively, once for each outcome of its draws or for a sample of them.
 *
 * Before any constructor of the program, this process becomes a parent that forks once for each
 * run. It reads a plan from the file $PLINKO_PLAN and prints one line of JSON for each record; both
 * formats are src/replay/protocol.rs's. The run's draws lie in shared memory, so they outlive a
 * crash. */

#define _GNU_SOURCE
#include <errno.h>
#include <execinfo.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include <plinko.h>

#pragma clang attribute push(__attribute__((disable_sanitizer_instrumentation)), \
                             apply_to = function)

#define NORETURN __attribute__((noreturn))
#define WEAK __attribute__((weak))
#define MAX_RECORDED_DRAWS (1 << 20)
/* A run with more real choices than this is taken for a loop without end. */
#define MAX_ENUMERATED_CHOICES 1024
#define MAX_MENTIONS (1 << 20)
#define PROBES 32

typedef unsigned __int128 wide;

enum method { ENUMERATE, SAMPLE, FOLLOW };

struct given_input {
    char *name;
    size_t count;
    __int128 *values;
};

static struct {
    enum method method;
    uint64_t max_runs, samples, seed;
    size_t draw_count, input_count;
    __int128 *draws;
    struct given_input *inputs;
} plan;

/* One of `count` alternatives, which are numbered from 0. */
struct choice {
    uint64_t taken, count;
    wide weight, total;
};

static struct {
    /* The run repeats the first `prescribed` choices, and takes the first alternative after that.
     */
    size_t prescribed, choice_count;
    struct choice choices[MAX_ENUMERATED_CHOICES];
    size_t draw_count;
    int64_t draws[MAX_RECORDED_DRAWS];
    /* The product of the numbers of alternatives, whose mean estimates the number of runs. */
    double branching;
    uint64_t generator;
    enum { RUNNING, ENDED, TOO_MANY, STOPPED } state;
    uint64_t mentioned[MAX_MENTIONS];
} *shared;

#include "records.c"

#include "faults.c"

#include "draws.c"
#include "harness.c"

static uint64_t read_number(FILE *file) {
    uint64_t number = 0;
    if (fread(&number, sizeof number, 1, file) != 1) stop_with_error("the plan is incomplete");
    return number;
}

static void *read_list(FILE *file, size_t size, size_t *count) {
    *count = read_number(file);
    void *items = calloc(*count + 1, size);
    if (fread(items, size, *count, file) != *count) stop_with_error("the plan is incomplete");
    return items;
}

static void read_plan(void) {
    const char *path = getenv("PLINKO_PLAN");
    FILE *file = path ? fopen(path, "rb") : NULL;
    if (!file) stop_with_error("the plan cannot be opened");
    plan.method = (enum method)read_number(file);
    plan.max_runs = read_number(file);
    plan.samples = read_number(file);
    plan.seed = read_number(file);
    plan.draws = read_list(file, sizeof *plan.draws, &plan.draw_count);
    plan.input_count = read_number(file);
    plan.inputs = calloc(plan.input_count + 1, sizeof *plan.inputs);
    for (struct given_input *input = plan.inputs; input < plan.inputs + plan.input_count; input++) {
        input->name = read_list(file, 1, &input->count);
        input->values = read_list(file, sizeof *input->values, &input->count);
    }
    fclose(file);
}

/* Returns true in the child, which then is the run, and false in the parent once that is over. */
static bool start_run(enum method how) {
    method = how;
    shared->choice_count = shared->draw_count = 0;
    shared->branching = 1;
    shared->state = RUNNING;
    pid_t child = fork();
    if (child == 0) return true;
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        stop_with_error("cannot fork: %s", strerror(errno));
    if (shared->state == RUNNING)
        stop_with_error("a run ended unexpectedly, with status %d", status);
    if (shared->state == STOPPED) _exit(0);
    return false;
}

/* Like an odometer. Returns false after the last run. */
static bool advance(void) {
    size_t length = shared->choice_count;
    while (length > 0 && ++shared->choices[length - 1].taken == shared->choices[length - 1].count)
        length--;
    shared->prescribed = length;
    return length > 0;
}

static void announce(const char *name) {
    fprintf(channel, "{\"method\":\"%s\"}", name);
    end_record();
}

/* Returns only in a run. */
static void serve(void) {
    if (plan.method == FOLLOW) {
        announce("followed");
        if (start_run(FOLLOW)) return;
        _exit(0);
    }
    double estimate = 0;
    for (int probe = 0; probe < PROBES && estimate <= 4.0 * (double)plan.max_runs; probe++) {
        if (start_run(SAMPLE)) return;
        estimate += shared->branching / PROBES;
    }
    announce("enumerated");
    for (uint64_t runs = 0; runs < plan.max_runs && estimate <= 4.0 * (double)plan.max_runs;
         runs++) {
        if (start_run(ENUMERATE)) return;
        if (shared->state == TOO_MANY) break;
        if (!advance()) _exit(0);
    }
    announce("sampled");
    for (uint64_t runs = 0; runs < plan.samples; runs++) {
        if (start_run(SAMPLE)) return;
    }
    _exit(0);
}

__attribute__((constructor(101))) static void become_parent(void) {
    channel = fdopen(dup(STDOUT_FILENO), "w");
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (!channel || shared == MAP_FAILED) _exit(1);
    read_plan();
    shared->generator = plan.seed;
    /* What a single run prints is worth seeing. */
    if (plan.method != FOLLOW) dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    setvbuf(stdout, NULL, plan.method == FOLLOW ? _IONBF : _IOFBF, BUFSIZ);
    watch_for_faults();
    serve();
}

void __plinko_entry(int argument_count, char **arguments);

int main(int argument_count, char **arguments) {
    __plinko_entry(argument_count, arguments);
    end_run("finished");
}

#pragma clang attribute pop
