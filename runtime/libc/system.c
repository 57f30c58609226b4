/* Clocks, the end of the process, and locks, of which one thread has no need. */

/* Clocks and process ids serve as seeds, which are ignored. Any other use of them is an error. */
long time(long *result) {
    long now = __plinko_unmodelled("the time of day");
    if (result) *result = now;
    return now;
}

long clock(void) { return __plinko_unmodelled("the processor time"); }
double difftime(long end, long start) { return (double)(end - start); }
int getpid(void) { return (int)__plinko_unmodelled("the process id"); }

int gettimeofday(long *seconds_and_fraction) {
    time(&seconds_and_fraction[0]);
    time(&seconds_and_fraction[1]);
    return 0;
}

int clock_gettime(int which, long *result) { return gettimeofday(result); }
int timespec_get(long *result, int base) { return gettimeofday(result), base; }

unsigned sleep(void) { return 0; }
int usleep(void) { return 0; }
int nanosleep(void) { return 0; }

NORETURN void quick_exit(int status) { exit(status); }

/* A run is over when `main` returns or `exit` is called, so what comes later cannot matter. */
int atexit(void) { return 0; }
int __cxa_atexit(void) { return 0; }
int __cxa_thread_atexit(void) { return 0; }
char __dso_handle;

char __libc_single_threaded = true;
int pthread_mutex_init(void) { return 0; }
int pthread_mutex_destroy(void) { return 0; }
int pthread_mutex_lock(void) { return 0; }
int pthread_mutex_unlock(void) { return 0; }
