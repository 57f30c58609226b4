// Throwing and catching. The calls of __plinko_* come from src/frontend/prepare/exceptions.rs.

extern const std::type_info void_type SYMBOL("_ZTIv"), nullptr_type SYMBOL("_ZTIDn");

namespace {

// Lies just before the thrown object.
struct alignas(16) Exception {
    const std::type_info *type;
    void (*destroy)(void *);
    // The object as the matching handler sees it.
    const void *caught_as;
    // One for the flight or the handler, and one for each exception_ptr.
    long references;

    static Exception *of(void *object) { return static_cast<Exception *>(object) - 1; }
    char *object() { return reinterpret_cast<char *>(this + 1); }

    void release() {
        if (--references > 0) return;
        if (destroy) destroy(object());
        free(this);
    }
};

struct Handler {
    Exception *exception;
    Handler *outer;
};

Exception *in_flight;
Handler *innermost_handler;
int uncaught_count;

NORETURN void launch(Exception *exception) {
    exception->references++;
    uncaught_count++;
    in_flight = exception;
    __plinko_unwind(false);
}

bool converts(const std::type_info *from, const std::type_info *to, const char *&object) {
    if (from == to) return true;
    Search search{to};
    from->search(search, object, true);
    object = object ? search.found : nullptr;
    return search.succeeded();
}

// A handler of a pointer gets the pointer itself, and any other the object's address.
bool catches(const std::type_info *handler, const std::type_info *thrown, const char *&object) {
    if (!handler) return true;
    if (!handler->is_pointer()) return converts(thrown, handler, object);
    if (thrown == &nullptr_type) return object = nullptr, true;
    if (!thrown->is_pointer()) return false;
    auto *to = static_cast<const __cxxabiv1::__pointer_type_info *>(handler);
    auto *from = static_cast<const __cxxabiv1::__pointer_type_info *>(thrown);
    object = *reinterpret_cast<const char *const *>(object);
    if (from->qualifiers & ~to->qualifiers) return false;
    return to->pointee == &void_type || converts(from->pointee, to->pointee, object);
}

} // namespace

namespace std {

NORETURN void terminate() {
    __plinko_fault(in_flight ? "uncaught-exception" : "abort", "std::terminate was called");
}

int uncaught_exceptions() { return uncaught_count; }
bool uncaught_exception() { return uncaught_count > 0; }

namespace __exception_ptr {
struct exception_ptr {
    void *object;

    explicit exception_ptr(void *object);
    exception_ptr(const exception_ptr &other);
    void _M_addref();
    void _M_release();
};

exception_ptr::exception_ptr(void *object) : object(object) { _M_addref(); }
exception_ptr::exception_ptr(const exception_ptr &other) : exception_ptr(other.object) {}

void exception_ptr::_M_addref() {
    if (object) Exception::of(object)->references++;
}

void exception_ptr::_M_release() {
    if (object) Exception::of(object)->release();
    object = nullptr;
}
} // namespace __exception_ptr

__exception_ptr::exception_ptr current_exception() {
    return __exception_ptr::exception_ptr(innermost_handler ? innermost_handler->exception->object()
                                                            : nullptr);
}

NORETURN void rethrow_exception(__exception_ptr::exception_ptr pointer) {
    launch(Exception::of(pointer.object));
}

} // namespace std

extern "C" {

void *__cxa_allocate_exception(size_t size) noexcept {
    return static_cast<Exception *>(malloc(sizeof(Exception) + size))->object();
}

void __cxa_free_exception(void *object) noexcept { free(Exception::of(object)); }

void *__cxa_init_primary_exception(void *object, void *type, void (*destroy)(void *)) {
    *Exception::of(object) = {static_cast<const std::type_info *>(type), destroy, nullptr, 0};
    return Exception::of(object);
}

NORETURN void __cxa_throw(void *object, void *type, void (*destroy)(void *)) {
    launch(static_cast<Exception *>(__cxa_init_primary_exception(object, type, destroy)));
}

NORETURN void __cxa_rethrow() {
    if (!innermost_handler) __plinko_fault("uncaught-exception", "`throw;` outside any handler");
    launch(innermost_handler->exception);
}

const void *__cxa_get_exception_ptr(Exception *exception) { return exception->caught_as; }

const void *__cxa_begin_catch(Exception *exception) {
    auto *handler = static_cast<Handler *>(malloc(sizeof(Handler)));
    *handler = {exception, innermost_handler};
    innermost_handler = handler;
    uncaught_count--;
    return exception->caught_as;
}

void __cxa_end_catch() {
    Handler ended = *innermost_handler;
    free(innermost_handler);
    innermost_handler = ended.outer;
    // A stale pointer would keep this run from merging with those that threw nothing.
    in_flight = nullptr;
    ended.exception->release();
}

void __cxa_call_unexpected() { std::terminate(); }

Exception *__plinko_exception() { return in_flight; }

NORETURN void __plinko_resume(Exception *exception) {
    in_flight = exception;
    __plinko_unwind(true);
}

// Positive and distinct, since objects lie more than 2^32 bytes apart.
int __plinko_type_id(const std::type_info *type) {
    return static_cast<int>(reinterpret_cast<uintptr_t>(type) >> 32) + 1;
}

// A landing pad calls one of these for each clause. `selector` is 0 until one has matched.
int __plinko_match_catch(int selector, const std::type_info *handler) {
    const char *object = in_flight->object();
    if (selector != 0 || !catches(handler, in_flight->type, object)) return selector;
    in_flight->caught_as = object;
    return __plinko_type_id(handler);
}

int __plinko_match_nothrow(int selector) { return selector != 0 ? selector : -1; }

int __plinko_match_throw_list(int selector) {
    if (selector == 0) __plinko_unsupported("a dynamic exception specification");
    return selector;
}
}
