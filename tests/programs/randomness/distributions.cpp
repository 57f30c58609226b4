// run: eval
// value: P(six) = 1/6
// value: P(top_half) = 1/2
// value: P(negative) = 3/4
// value: P(quarter) = 1/4
// value: P(rare) * 2^80 = 3
// value: P(first_stays) = 1/5
// value: P(real) = 3/8
// value: P(single) = 1/4
// value: P(heavy) = 5/8
// value: P(raw) = 715827883/2147483648
#include <algorithm>
#include <chrono>
#include <plinko.h>
#include <random>

// Never called: a distribution is ideal over any engine.
struct Constant {
    using result_type = unsigned;
    static constexpr unsigned min() { return 0; }
    static constexpr unsigned max() { return 255; }
    unsigned operator()() { return 4; }
};

int main() {
    std::random_device device;
    std::mt19937 twister(device());
    std::mt19937_64 wide(std::chrono::steady_clock::now().time_since_epoch().count());
    std::default_random_engine seeded(42);
    Constant constant;
    plinko_event("six", std::uniform_int_distribution<>(1, 6)(twister) == 6);
    plinko_event("top_half", std::uniform_int_distribution<uint64_t>()(wide) > INT64_MAX);
    plinko_event("negative", std::uniform_int_distribution<short>(-3, 0)(constant) < 0);
    plinko_event("quarter", std::bernoulli_distribution(0.25)(device));
    plinko_event("rare", std::bernoulli_distribution(0x3p-80)(seeded));
    int deck[] = {0, 1, 2, 3, 4};
    std::shuffle(deck, deck + 5, seeded);
    plinko_event("first_stays", deck[0] == 0);
    plinko_event("real", std::uniform_real_distribution<>(0, 2)(wide) < 0.75);
    plinko_event("single", std::uniform_real_distribution<float>()(twister) >= 0.75f);
    plinko_event("heavy", std::discrete_distribution<>({1, 2, 5})(twister) == 2);
    plinko_event("raw", twister() % 3 == 0);
}
