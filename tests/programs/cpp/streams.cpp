// The console takes anything; a string stream keeps what it is given, or refuses.
// run: eval
// value: P(spelt) = 1/12
//
// run: replay
// value: P(spelt) = 1/12
//
// run: eval -DHEX --expr 'P(spelt)'
// exit: 2
// says: a manipulator on a string stream
#include <bitset>
#include <iomanip>
#include <iostream>
#include <plinko.h>
#include <sstream>

int main() {
    long draw = plinko_uniform(-1, 10);
    std::cout.fill('0');
    std::cout << std::bitset<4>(draw) << nullptr << std::setbase(16) << std::setiosflags(std::ios::fixed);
    if (!(std::cout << draw / 3.0 << std::endl)) return 1;

    std::stringstream first;
    first << "stale";
    first.str("");
    first.clear();
    std::ostringstream second;
#ifdef HEX
    first << std::hex;
#endif
    first << "draw" << '_' << draw;
    second << first.str() << std::endl;
    plinko_event("spelt", second.str() == "draw_10\n");
}
