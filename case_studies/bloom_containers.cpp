// A Bloom filter of strings on standard containers, whose hash functions are tables filled in
// from <random>. Only the harness in main() knows of the verifier.
//
//   -DM=3 -DEPSILON=0.39  the number of keys and the false-positive rate
//   -DBUGGY               any_of for all_of
#include "harness.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <unordered_map>
#include <vector>

#ifndef M
#define M 3
#endif
#ifndef EPSILON
#define EPSILON 0.39
#endif

class RandomHash {
  public:
    explicit RandomHash(std::size_t range) : engine_(std::random_device{}()), pick_(0, range - 1) {}

    std::size_t operator()(const std::string &key) {
        auto entry = table_.find(key);
        if (entry == table_.end())
            entry = table_.emplace(key, pick_(engine_)).first;
        return entry->second;
    }

  private:
    std::mt19937 engine_;
    std::uniform_int_distribution<std::size_t> pick_;
    std::unordered_map<std::string, std::size_t> table_;
};

class BloomFilter {
  public:
    // Has enough bits to meet the rate even if no two hashes collide.
    BloomFilter(int keys, double rate) {
        const int hashes = static_cast<int>(std::ceil(-std::log2(rate)));
        const double fill = std::pow(rate, 1.0 / hashes);
        bits_.resize(static_cast<std::size_t>(std::ceil(hashes * keys / fill)));
        for (int i = 0; i < hashes; i++)
            hashes_.emplace_back(bits_.size());
    }

    void insert(const std::string &key) {
        for (auto &hash : hashes_)
            bits_[hash(key)] = true;
    }

    bool contains(const std::string &key) {
        const auto is_set = [&](RandomHash &hash) -> bool { return bits_[hash(key)]; };
#ifdef BUGGY
        return std::any_of(hashes_.begin(), hashes_.end(), is_set);
#else
        return std::all_of(hashes_.begin(), hashes_.end(), is_set);
#endif
    }

  private:
    std::vector<bool> bits_;
    std::vector<RandomHash> hashes_;
};

int main() {
    BloomFilter filter(M, EPSILON);
    for (int i = 0; i < M; i++)
        filter.insert("user" + std::to_string(i));

    plinko_event("false_negative", !filter.contains("user0"));
    plinko_event("false_positive", filter.contains("stranger"));
    plinko_claim("P(false_negative) == 0");
    plinko_claim("P(false_positive) <= " TEXT(EPSILON));
}
