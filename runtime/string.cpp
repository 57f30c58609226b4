// The code of std::string, for IR that was compiled to find it in the shared library.

#include <string>

template class std::basic_string<char>;
template std::string std::operator+(const char *, const std::string &);
template std::string std::operator+(char, const std::string &);
template std::string std::operator+(const std::string &, const std::string &);
template void std::string::_M_construct(char *, char *, std::forward_iterator_tag);
template void std::string::_M_construct(const char *, const char *, std::forward_iterator_tag);
