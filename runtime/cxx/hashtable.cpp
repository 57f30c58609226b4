// The buckets of the unordered containers.
//
// While every hash is concrete, tables grow exactly as libstdc++'s do, and so are iterated in the
// same order. A symbolic hash would make a symbolic bucket. So from the first one on, a table
// shrinks to a single bucket at its next insertion: a lookup is then a row of comparisons between
// keys.

namespace {

// The sizes that libstdc++'s bucket_count() is observed to go through.
const unsigned BUCKET_COUNTS[] = {
    2,      3,      5,      7,      11,     13,      17,     19,     23,     29,     31,     37,
    41,     43,     47,     53,     59,     61,      67,     71,     73,     79,     83,     89,
    97,     103,    109,    113,    127,    137,     139,    149,    157,    167,    179,    193,
    199,    211,    227,    241,    257,    277,     293,    313,    337,    359,    383,    409,
    439,    467,    503,    541,    577,    619,     661,    709,    761,    823,    887,    953,
    1031,   1109,   1193,   1289,   1381,   1493,    1613,   1741,   1879,   2029,   2179,   2357,
    2549,   2753,   2971,   3209,   3469,   3739,    4027,   4349,   4703,   5087,   5503,   5953,
    6427,   6949,   7517,   8123,   8783,   9497,    10273,  11113,  12011,  12983,  14033,  15173,
    16411,  17749,  19183,  20753,  22447,  24281,   26267,  28411,  30727,  33223,  35933,  38873,
    42043,  45481,  49201,  53201,  57557,  62233,   67307,  72817,  78779,  85229,  92203,  99733,
    107897, 116731, 126271, 136607, 147793, 159871,  172933, 187091, 202409, 218971, 236897, 256279,
    277261, 299951, 324503, 351061, 379787, 410857,  444487, 480881, 520241, 562841, 608903, 658753,
    712697, 771049, 834181, 902483, 976369, 1056323,
};

bool met_symbolic_hash;

// After a merge the flag may be symbolic. Either answer is correct, as long as it is concrete.
bool wants_one_bucket() { return !__plinko_is_concrete(met_symbolic_hash) || met_symbolic_hash; }

} // namespace

extern "C" size_t __plinko_bucket(void *, size_t hash, size_t bucket_count) {
    if (!__plinko_is_concrete(static_cast<int64_t>(hash))) met_symbolic_hash = true;
    return hash % bucket_count;
}

namespace std {

template <class First, class Second> struct pair {
    First first;
    Second second;
};

namespace __detail {

struct _Prime_rehash_policy {
    float max_load_factor;
    mutable size_t next_resize;

    size_t _M_next_bkt(size_t least) const;
    pair<bool, size_t> _M_need_rehash(size_t buckets, size_t elements, size_t added) const;

    size_t capacity(size_t buckets) const {
        return static_cast<size_t>(static_cast<double>(buckets) * max_load_factor);
    }
};

size_t _Prime_rehash_policy::_M_next_bkt(size_t least) const {
    if (wants_one_bucket() || least == 0) return 1;
    for (size_t count : BUCKET_COUNTS) {
        if (count >= least) return next_resize = capacity(count), count;
    }
    __plinko_unsupported("an unordered container with more than a million buckets");
}

pair<bool, size_t> _Prime_rehash_policy::_M_need_rehash(size_t buckets, size_t elements,
                                                        size_t added) const {
    if (wants_one_bucket()) {
        __plinko_idealised("the order within unordered containers (one bucket)");
        return {buckets != 1, 1};
    }
    size_t total = elements + added;
    if (total <= next_resize) return {false, 0};
    const size_t first_allocation = 11;
    if (next_resize == 0 && total < first_allocation) total = first_allocation;
    double needed = static_cast<double>(total) / max_load_factor;
    if (needed < static_cast<double>(buckets))
        return next_resize = capacity(buckets), pair<bool, size_t>{false, 0};
    size_t least = static_cast<size_t>(needed) + 1;
    return {true, _M_next_bkt(least > 2 * buckets ? least : 2 * buckets)};
}

} // namespace __detail

// MurmurHash64A, bit for bit, since programs can see the value of std::hash.
size_t _Hash_bytes(const void *bytes, size_t length, size_t seed) {
    const size_t multiplier = 0xC6A4A7935BD1E995;
    auto fold = [](size_t bits) { return bits ^ bits >> 47; };
    size_t hash = seed ^ length * multiplier;
    for (size_t done = 0; done < length; done += 8) {
        size_t word = 0, left = length - done;
        memcpy(&word, static_cast<const char *>(bytes) + done, left < 8 ? left : 8);
        hash = (hash ^ (left < 8 ? word : fold(word * multiplier) * multiplier)) * multiplier;
    }
    return fold(fold(hash) * multiplier);
}

} // namespace std
