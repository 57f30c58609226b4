// Output streams. What goes to cout, cerr and clog is dropped. String streams collect their text,
// as long as it is in the default format.

namespace plinko_streams {

// The fields of std::basic_ios<char> that code in the headers uses.
struct Ios {
    enum { DEFAULT_FLAGS = 0x1002 };

    const void *vtable = nullptr;
    long precision = 6, width = 0;
    int flags = DEFAULT_FLAGS, exceptions = 0, state = 0;
    char locale_and_callbacks[180] = {};
    void *tied = nullptr;
    char fill = ' ';
    bool has_fill = true;
    void *buffer = nullptr;
    const struct Ctype *ctype;
    void *facets[2] = {};
};

// Enough of std::ctype<char> for an inlined std::endl.
struct Ctype {
    char facet[56] = {};
    bool can_widen = true;
    char widened[256] = {};

    constexpr Ctype() {
        for (int c = 0; c < 256; c++) widened[c] = static_cast<char>(c);
    }
};

constexpr Ctype CTYPE;

// A stream's vtable tells how far away its Ios is, three entries before the point it is entered at.
template <long distance> constexpr long VTABLE[4] = {distance};

struct Stream {
    const long *vtable;

    Ios &ios() { return *reinterpret_cast<Ios *>(reinterpret_cast<char *>(this) + vtable[-3]); }
};

template <class Fields> struct StreamWith : Fields {
    Ios state{.ctype = &CTYPE};

    constexpr StreamWith() : Fields{{VTABLE<sizeof(Fields)> + 3}} {}
};

struct Console : Stream {};
struct Keyboard : Stream {
    long count_read = 0;
};
struct Collector : Stream {
    char *text = nullptr;
    size_t length = 0;
    char rest_of_stringbuf[88] = {};
};

Collector *as_collector(Stream &stream) {
    return stream.vtable == VTABLE<sizeof(Collector)> + 3 ? static_cast<Collector *>(&stream)
                                                          : nullptr;
}

Stream &append(Stream &stream, const char *text, size_t length) {
    if (Collector *to = as_collector(stream)) {
        to->text = static_cast<char *>(realloc(to->text, to->length + length + 1));
        memcpy(to->text + to->length, text, length);
        to->length += length;
    }
    return stream;
}

Stream &insert(Stream &stream, const char *text, size_t length) {
    if (as_collector(stream) &&
        (stream.ios().width != 0 || stream.ios().flags != Ios::DEFAULT_FLAGS)) {
        __plinko_unsupported("a manipulator on a string stream");
    }
    stream.ios().width = 0;
    return append(stream, text, length);
}

template <class Number> Stream &insert_number(Stream &stream, const char *format, Number number) {
    char text[32];
    int length = as_collector(stream) ? snprintf(text, sizeof text, format, number) : 0;
    return insert(stream, text, static_cast<size_t>(length));
}

StreamWith<Console> cout SYMBOL("_ZSt4cout"), cerr SYMBOL("_ZSt4cerr"), clog SYMBOL("_ZSt4clog");
StreamWith<Keyboard> cin SYMBOL("_ZSt3cin");

#define PASTE(a, b) a##b
#define NAME_FOR(counter) PASTE(stream_function_, counter)
#define DEFINE_AS(name, result, symbol, ...) \
    result name(__VA_ARGS__) SYMBOL(symbol); \
    result name(__VA_ARGS__)
#define DEFINE(result, symbol, ...) DEFINE_AS(NAME_FOR(__COUNTER__), result, symbol, __VA_ARGS__)

// `letter` is the type's in mangled names. Optimised code calls _M_insert.
#define DEFINE_NUMBER(letter, type, format)                                              \
    DEFINE(Stream &, "_ZNSolsE" letter, Stream &stream, type number) {                   \
        return insert_number(stream, format, number);                                    \
    }                                                                                    \
    DEFINE(Stream &, "_ZNSo9_M_insertI" letter "EERSoT_", Stream &stream, type number) { \
        return insert_number(stream, format, number);                                    \
    }

DEFINE_NUMBER("b", bool, "%d")
DEFINE_NUMBER("s", short, "%d")
DEFINE_NUMBER("t", unsigned short, "%d")
DEFINE_NUMBER("i", int, "%d")
DEFINE_NUMBER("j", unsigned, "%u")
DEFINE_NUMBER("l", long, "%ld")
DEFINE_NUMBER("m", unsigned long, "%lu")
DEFINE_NUMBER("x", long long, "%lld")
DEFINE_NUMBER("y", unsigned long long, "%llu")
DEFINE_NUMBER("f", float, "%g")
DEFINE_NUMBER("d", double, "%g")
DEFINE_NUMBER("e", long double, "%Lg")
DEFINE_NUMBER("PKv", const void *, "%p")

#define ON_CHAR_STREAM "_ZStlsISt11char_traitsIcEERSt13basic_ostreamIcT_ES5_"
#define DEFINE_CHARACTER(letter)                                                     \
    DEFINE(Stream &, ON_CHAR_STREAM letter, Stream &stream, char c) {                \
        return insert(stream, &c, 1);                                                \
    }                                                                                \
    DEFINE(Stream &, ON_CHAR_STREAM "PK" letter, Stream &stream, const char *text) { \
        return insert(stream, text, as_collector(stream) ? strlen(text) : 0);        \
    }

DEFINE_CHARACTER("c")
DEFINE_CHARACTER("a")
DEFINE_CHARACTER("h")

#define TRAITS "IcSt11char_traitsIcEE"
#define ON_ANY_STREAM TRAITS "RSt13basic_ostreamIT_T0_ES6_"

DEFINE(Stream &, "_ZSt16__ostream_insert" ON_ANY_STREAM "PKS3_l", Stream &stream, const char *text,
       size_t length) {
    return insert(stream, text, length);
}

DEFINE(
    Stream &,
    "_ZStlsIcSt11char_traitsIcESaIcEERSt13basic_ostreamIT_T0_ES7_RKNSt7__cxx1112basic_stringIS4_S5_T1_EE",
    Stream &stream, const std::string &text) {
    return insert(stream, text.text, text.length);
}

DEFINE(Stream &, "_ZNSo3putEc", Stream &stream, char c) { return append(stream, &c, 1); }
DEFINE(Stream &, "_ZNSo5writeEPKcl", Stream &stream, const char *text, size_t length) {
    return append(stream, text, length);
}
DEFINE(Stream &, "_ZSt4endl" ON_ANY_STREAM, Stream &stream) { return append(stream, "\n", 1); }
DEFINE(Stream &, "_ZSt5flush" ON_ANY_STREAM, Stream &stream) { return stream; }
DEFINE(Stream &, "_ZSt4ends" ON_ANY_STREAM, Stream &stream) { return append(stream, "", 1); }
DEFINE(Stream &, "_ZNSolsEDn", Stream &stream) { return insert(stream, "nullptr", 7); }
DEFINE(Stream &, "_ZNSo5flushEv", Stream &stream) { return stream; }

// Manipulators.
DEFINE(Stream &, "_ZNSolsEPFRSoS_E", Stream &stream, Stream &(*apply)(Stream &)) {
    return apply(stream);
}
DEFINE(Stream &, "_ZNSolsEPFRSt8ios_baseS0_E", Stream &stream, Ios &(*apply)(Ios &)) {
    return apply(stream.ios()), stream;
}
DEFINE(Stream &, "_ZStls" ON_ANY_STREAM "St5_Setw", Stream &stream, int width) {
    return stream.ios().width = width, stream;
}
DEFINE(Stream &, "_ZStls" ON_ANY_STREAM "St13_Setprecision", Stream &stream, int digits) {
    return stream.ios().precision = digits, stream;
}
DEFINE(Stream &, "_ZStls" ON_ANY_STREAM "St8_SetfillIS3_E", Stream &stream, char fill) {
    return stream.ios().fill = fill, stream;
}

DEFINE(Stream &, "_ZStls" ON_ANY_STREAM "St12_Setiosflags", Stream &stream, int flags) {
    return stream.ios().flags |= flags, stream;
}
DEFINE(Stream &, "_ZStls" ON_ANY_STREAM "St14_Resetiosflags", Stream &stream, int flags) {
    return stream.ios().flags &= ~flags, stream;
}
DEFINE(char, "_ZNSt9basic_ios" TRAITS "4fillEc", Ios &ios, char fill) {
    char earlier = ios.fill;
    ios.fill = fill;
    return earlier;
}

// What only the console can take: std::setbase, and a std::bitset, which asks for a locale.
DEFINE(Stream &, "__plinko_print_only", Stream &stream) {
    if (as_collector(stream)) __plinko_unsupported("this kind of output to a string stream");
    return stream;
}

// Output never fails.
DEFINE(bool, "_ZNKSt9basic_ios" TRAITS "4goodEv") { return true; }
DEFINE(bool, "_ZNKSt9basic_ios" TRAITS "cvbEv") { return true; }
DEFINE(bool, "_ZNKSt9basic_ios" TRAITS "4failEv") { return false; }
DEFINE(bool, "_ZNKSt9basic_ios" TRAITS "ntEv") { return false; }
DEFINE(void, "_ZNSt9basic_ios" TRAITS "5clearESt12_Ios_Iostate", Ios &, int state) {
    if (state != 0) __plinko_unsupported("a stream in a state of failure");
}

// Setting up.
DEFINE(void, "_ZNSt8ios_base4InitC1Ev") {}
DEFINE(void, "_ZNSt8ios_base4InitD1Ev") {}
DEFINE(bool, "_ZNSt8ios_base15sync_with_stdioEb") { return true; }
DEFINE(void *, "_ZNSt9basic_ios" TRAITS "3tieEPSo") { return nullptr; }

// A std::stringstream has its input half first, and then the same as a std::ostringstream.
#define DEFINE_STRING_STREAM(name, offset)                                                      \
    DEFINE(void, "_ZNSt7__cxx11" name "IcSt11char_traitsIcESaIcEEC1Ev", char *self) {           \
        *reinterpret_cast<const long **>(self) = VTABLE<offset + sizeof(Collector)> + 3;        \
        *reinterpret_cast<StreamWith<Collector> *>(self + offset) = {};                         \
    }                                                                                           \
    DEFINE(void, "_ZNSt7__cxx11" name "IcSt11char_traitsIcESaIcEED1Ev", char *self) {           \
        free(reinterpret_cast<Collector *>(self + offset)->text);                               \
    }                                                                                           \
    DEFINE(std::string, "_ZNKSt7__cxx11" name "IcSt11char_traitsIcESaIcEE3strEv", char *self) { \
        return text_of(*reinterpret_cast<Collector *>(self + offset));                          \
    }                                                                                           \
    DEFINE(void,                                                                                \
           "_ZNSt7__cxx11" name "IcSt11char_traitsIcESaIcEE3strERKNS_12basic_stringIcS2_S3_EE", \
           char *self, const std::string &text) {                                               \
        if (text.length > 0) __plinko_unsupported("giving a string stream a text");             \
        reinterpret_cast<Collector *>(self + offset)->length = 0;                               \
    }

static std::string text_of(const Collector &stream) {
    // A string on the heap must have more room than a short one has within itself.
    const size_t capacity = stream.length + 16;
    char *text = static_cast<char *>(calloc(capacity + 1, 1));
    if (stream.length > 0) memcpy(text, stream.text, stream.length);
    return {text, stream.length, capacity};
}

DEFINE_STRING_STREAM("19basic_ostringstream", 0)
DEFINE_STRING_STREAM("18basic_stringstream", 16)

} // namespace plinko_streams
