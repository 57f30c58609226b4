// C++20 needs no flag, and an entry is found by its name in the source.
// run: eval --entry game::play
// value: P(heads) = 1/3
#include <plinko.h>

template <class T> concept Small = sizeof(T) == 1;

namespace game {
void record(Small auto heads) { plinko_event("heads", heads); }
void play() { record(plinko_bernoulli(1, 3)); }
} // namespace game
