// Four dice show 6 * (1 - (5/6)^4) different faces on average; the greatest is 6 unless none is.
// run: eval
// value: E(faces) = 671/216
// value: E(hashed_faces) = 671/216
// value: P(six) = 671/1296
// value: E(evens) = 2
#include <list>
#include <plinko.h>
#include <set>
#include <unordered_set>

int main() {
    std::set<int> ordered;
    std::unordered_set<int> hashed;
    std::list<int> evens;
    for (int i = 0; i < 4; i++) {
        int face = plinko_uniform(1, 6);
        ordered.insert(face);
        hashed.insert(face);
        if (face % 2 == 0) evens.push_back(face);
    }
    plinko_value("faces", ordered.size());
    plinko_value("hashed_faces", hashed.size());
    plinko_event("six", *ordered.rbegin() == 6);
    plinko_value("evens", evens.size());
}
