// What libstdc++ keeps out of its headers, as one translation unit.
//
// The library's classes are declared afresh here, with the names and layouts of its ABI. That ABI
// never changes, whereas its headers do, and they take a second to compile.

#include "../primitives.h"

// Gives a function or variable the symbol of one that would be laborious to declare.
#define SYMBOL(name) __asm__(name)

namespace std {
template <class> struct char_traits;
template <class> class allocator;
inline namespace __cxx11 {
template <class Char, class = char_traits<Char>, class = allocator<Char>> struct basic_string {
    Char *text;
    size_t length;
    size_t capacity;
};
} // namespace __cxx11
using string = basic_string<char>;
} // namespace std

#include "rtti.cpp"

#include "exceptions.cpp"
#include "hashtable.cpp"
#include "list.cpp"
#include "ostream.cpp"
#include "stdexcept.cpp"
#include "support.cpp"
#include "tree.cpp"
