// A filter of 5 bits and 2 hashes that holds one key. A stranger's two bits both fall among the
// key's with probability (1/5)(1/5)² + (4/5)(2/5)².
// run: verify --claim 'P(winning) == 17/125' --claim 'E(bits_set) == 9/5'
#include <PSE.h>
#include <unordered_map>

struct PairHash {
    size_t operator()(const std::pair<int, int> &key) const {
        return std::hash<int>()(key.first) * 31 ^ std::hash<int>()(key.second);
    }
};

static std::unordered_map<std::pair<int, int>, unsigned, PairHash> hashes;

static unsigned hash(int function, int key, unsigned range) {
    auto found = hashes.find({function, key});
    if (found != hashes.end()) return found->second;
    unsigned drawn;
    std::string name = "hash_" + std::to_string(function) + "_" + std::to_string(hashes.size());
    make_pse_symbolic(&drawn, sizeof drawn, name.c_str(), 0u, range - 1);
    hashes[{function, key}] = drawn;
    return drawn;
}

int main() {
    const double error = 0.1;
    int size = (int)ceil(-log(error) / (log(2) * log(2)));
    std::vector<char> bits(size);
    int keys[2], set;
    klee_make_symbolic(keys, sizeof keys, "keys");
    klee_make_symbolic(&set, sizeof set, "set");
    klee_assume(keys[0] != keys[1]);

    for (int function = 0; function < 2; function++) bits[hash(function, keys[0], size)] = 1;
    set = std::count(bits.begin(), bits.end(), 1);
    printf("%d bits, %d set\n", size, set);
    klee_print_expr("set", set);
    if (bits[hash(0, keys[1], size)] && bits[hash(1, keys[1], size)]) {
        mark_state_winning();
        klee_dump_kquery_state();
    }
    expected_value("bits_set", set);
}
