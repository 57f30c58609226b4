// Allocation, static locals and sources of seeds.

namespace std {
enum class align_val_t : size_t {};
struct nothrow_t {};
extern const nothrow_t nothrow = {};
} // namespace std

// Allocation never fails, and every block is aligned to more than anyone asks for.
#define DEFINE_DELETE(...)                                                              \
    void operator delete(void *block, __VA_ARGS__) noexcept { operator delete(block); } \
    void operator delete[](void *block, __VA_ARGS__) noexcept { operator delete[](block); }

void *operator new(size_t size) { return malloc(size); }
void *operator new[](size_t size) { return operator new(size); }
void *operator new(size_t size, const std::nothrow_t &) noexcept { return operator new(size); }
void *operator new[](size_t size, const std::nothrow_t &) noexcept { return operator new[](size); }
void *operator new(size_t size, std::align_val_t) { return malloc(size); }
void *operator new[](size_t size, std::align_val_t) { return malloc(size); }

void operator delete(void *block) noexcept { free(block); }
void operator delete[](void *block) noexcept { operator delete(block); }
DEFINE_DELETE(size_t)
DEFINE_DELETE(std::align_val_t)
DEFINE_DELETE(size_t, std::align_val_t)
DEFINE_DELETE(const std::nothrow_t &)

extern "C" {
int __cxa_guard_acquire(const char *initialised) { return !*initialised; }
void __cxa_guard_release(char *initialised) { *initialised = true; }
void __cxa_guard_abort() {}
void __cxa_pure_virtual() { __plinko_fault("invalid-call", "a pure virtual function was called"); }
}

namespace std {

struct random_device {
    void _M_init(const string &);
    void _M_fini();
    unsigned _M_getval();
};

void random_device::_M_init(const string &) {}
void random_device::_M_fini() {}

unsigned random_device::_M_getval() {
    return static_cast<unsigned>(__plinko_unmodelled("a raw value of std::random_device"));
}

namespace chrono::_V2 {
struct system_clock {
    static int64_t now();
};
struct steady_clock {
    static int64_t now();
};

int64_t system_clock::now() { return __plinko_unmodelled("the time of day"); }
int64_t steady_clock::now() { return system_clock::now(); }
} // namespace chrono::_V2

} // namespace std
