/* Faults: those that the program reports, and those that a signal or a sanitizer does. */

#define MAX_FRAMES 64

NORETURN void __plinko_fault(const char *kind, const char *detail) {
    void *frames[MAX_FRAMES];
    int depth = backtrace(frames, MAX_FRAMES);
    fprintf(channel, "{\"fault\":{\"kind\":\"%s\",\"detail\":", kind);
    put_text(detail ? detail : "");
    fputs(",\"frames\":[", channel);
    for (int index = 0; index < depth; index++) {
        fprintf(channel, "%s%" PRIuPTR, index ? "," : "", (uintptr_t)frames[index]);
    }
    fputs("],\"draws\":[", channel);
    for (size_t index = 0; index < shared->draw_count && index < MAX_RECORDED_DRAWS; index++) {
        fprintf(channel, "%s%" PRId64, index ? "," : "", shared->draws[index]);
    }
    fputs("]}}", channel);
    end_record();
    stop();
}

NORETURN void __plinko_unsupported(const char *what) {
    stop_with_error("%s is not supported", what);
}

/* The checks that clang's -fsanitize inserts call these, so that its own library is not needed. */
#define DEFINE_CHECK(name, kind) \
    NORETURN void __plinko_check_##name(void) { __plinko_fault(kind, NULL); }

DEFINE_CHECK(shift_out_of_bounds, "oversized-shift")
DEFINE_CHECK(builtin_unreachable, "unreachable")
DEFINE_CHECK(missing_return, "unreachable")
DEFINE_CHECK(add_overflow, "signed-overflow")
DEFINE_CHECK(sub_overflow, "signed-overflow")
DEFINE_CHECK(mul_overflow, "signed-overflow")
DEFINE_CHECK(negate_overflow, "signed-overflow")

NORETURN void __plinko_check_divrem_overflow(void *place, uintptr_t dividend, uintptr_t divisor) {
    __plinko_fault(divisor == 0 ? "division-by-zero" : "division-overflow", NULL);
}

WEAK void *__cxa_current_exception_type(void);

static void on_signal(int number, siginfo_t *details, void *context) {
    const uintptr_t page_size = 4096;
    if (number == SIGABRT) {
        bool is_throwing = __cxa_current_exception_type && __cxa_current_exception_type();
        __plinko_fault(is_throwing ? "uncaught-exception" : "abort", NULL);
    }
    if (number == SIGFPE) __plinko_fault("division-overflow", "or a division by zero");
    if (number == SIGILL || number == SIGTRAP) __plinko_fault("abort", "a trap");
    if ((uintptr_t)details->si_addr < page_size) __plinko_fault("null-pointer", NULL);
    __plinko_fault("out-of-bounds", strsignal(number));
}

WEAK const char *__asan_get_report_description(void);
WEAK void __sanitizer_set_death_callback(void (*callback)(void));

static void on_sanitizer_report(void) {
    if (!__asan_get_report_description) __plinko_fault("uninitialised", NULL);
    const char *report = __asan_get_report_description();
    const char *kind = strstr(report, "use-after") ? "use-after-free"
                       : strstr(report, "-free")   ? "invalid-free"
                                                   : "out-of-bounds";
    __plinko_fault(kind, report);
}

const char *__asan_default_options(void) {
    return "detect_leaks=0:alloc_dealloc_mismatch=0:new_delete_type_mismatch=0:print_legend=0";
}

static void watch_for_faults(void) {
    static const int SIGNALS[] = {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP};
    /* The usual stack may be what ran out. */
    static char spare_stack[1 << 18];
    sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t index = 0; index < sizeof SIGNALS / sizeof *SIGNALS; index++) {
        sigaction(SIGNALS[index], &action, NULL);
    }
    if (__sanitizer_set_death_callback) __sanitizer_set_death_callback(on_sanitizer_report);
}
