// The standard exception classes, and the functions through which the library throws them.

namespace std {

struct exception {
    virtual ~exception();
    virtual const char *what() const;
};

exception::~exception() = default;
const char *exception::what() const { return "std::exception"; }

#define DEFINE_PLAIN(name, base, text)     \
    struct name : base {                   \
        ~name() override;                  \
        const char *what() const override; \
    };                                     \
    name::~name() = default;               \
    const char *name::what() const { return text; }

DEFINE_PLAIN(bad_alloc, exception, "std::bad_alloc")
DEFINE_PLAIN(bad_array_new_length, bad_alloc, "std::bad_array_new_length")
DEFINE_PLAIN(bad_cast, exception, "std::bad_cast")
DEFINE_PLAIN(bad_typeid, exception, "std::bad_typeid")
DEFINE_PLAIN(bad_exception, exception, "std::bad_exception")
DEFINE_PLAIN(bad_function_call, exception, "bad_function_call")
DEFINE_PLAIN(bad_weak_ptr, exception, "bad_weak_ptr")

// Copies share the message, which is never freed.
#define DEFINE_WITH_MESSAGE(name)                                                       \
    struct name : exception {                                                           \
        const char *message;                                                            \
        explicit name(const char *text);                                                \
        explicit name(const string &text);                                              \
        name(const name &);                                                             \
        name(name &&);                                                                  \
        name &operator=(const name &);                                                  \
        name &operator=(name &&);                                                       \
        ~name() override;                                                               \
        const char *what() const override;                                              \
    };                                                                                  \
    name::name(const char *text) : message(strdup(text)) {}                             \
    name::name(const string &text) : message(copy_of(text)) {}                          \
    name::name(const name &other) : message(other.message) {}                           \
    name::name(name &&other) : message(other.message) {}                                \
    name &name::operator=(const name &other) { return message = other.message, *this; } \
    name &name::operator=(name &&other) { return *this = other; }                       \
    name::~name() = default;                                                            \
    const char *name::what() const { return message; }

static const char *copy_of(const string &text) {
    return static_cast<char *>(memcpy(malloc(text.length + 1), text.text, text.length + 1));
}

DEFINE_WITH_MESSAGE(logic_error)
DEFINE_WITH_MESSAGE(runtime_error)

#define DEFINE_DERIVED(name, base)                 \
    struct name : base {                           \
        explicit name(const char *text);           \
        explicit name(const string &text);         \
        ~name() override;                          \
    };                                             \
    name::name(const char *text) : base(text) {}   \
    name::name(const string &text) : base(text) {} \
    name::~name() = default;                       \
    void __throw_##name(const char *text) { throw name(text); }

DEFINE_DERIVED(domain_error, logic_error)
DEFINE_DERIVED(invalid_argument, logic_error)
DEFINE_DERIVED(length_error, logic_error)
DEFINE_DERIVED(out_of_range, logic_error)
DEFINE_DERIVED(range_error, runtime_error)
DEFINE_DERIVED(overflow_error, runtime_error)
DEFINE_DERIVED(underflow_error, runtime_error)

void __throw_logic_error(const char *text) { throw logic_error(text); }
void __throw_runtime_error(const char *text) { throw runtime_error(text); }
void __throw_bad_alloc() { throw bad_alloc(); }
void __throw_bad_array_new_length() { throw bad_array_new_length(); }
void __throw_bad_cast() { throw bad_cast(); }
void __throw_bad_function_call() { throw bad_function_call(); }

// The numbers stay out of the message: spelling a symbolic index would split the run.
void __throw_out_of_range_fmt(const char *format, ...) { throw out_of_range(format); }

} // namespace std

extern "C" {
void __cxa_bad_cast() { throw std::bad_cast(); }
void __cxa_bad_typeid() { throw std::bad_typeid(); }
void __cxa_throw_bad_array_new_length() { throw std::bad_array_new_length(); }
}
