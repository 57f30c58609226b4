#include "digest.h"
#include <algorithm>
#include <array>
#include <bitset>
#include <deque>
#include <list>
#include <map>
#include <numeric>
#include <queue>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

template <class Items> static void note_all(const Items &items) {
    for (auto item : items) note(item);
    note(-1);
}

static int next() {
    static unsigned state = opaque(1);
    state = state * 1103515245 + 12345;
    return state >> 16 & 63;
}

static void trees() {
    std::multiset<int> numbers;
    for (int round = 0; round < 150; round++) {
        numbers.insert(next());
        if (round % 3 == 0) numbers.erase(next());
        if (round % 7 == 0 && !numbers.empty()) numbers.erase(round % 2 ? numbers.begin() : --numbers.end());
    }
    note_all(std::vector<int>(numbers.rbegin(), numbers.rend()));
    auto copy = numbers;
    while (!copy.empty()) note(*copy.begin()), copy.erase(copy.begin());
    copy.insert(4);
    note_all(copy);
    std::map<std::string, int> counts;
    for (int round = 0; round < 20; round++) counts[std::to_string(next() % 12 - 3)]++;
    for (auto &entry : counts) note_text(entry.first.c_str()), note(entry.second);
}

// With concrete keys even the order of iteration is the library's.
static void hash_tables() {
    std::unordered_set<int> numbers;
    for (int round = 0; round < 90; round++) numbers.insert(next() * next());
    numbers.erase(0);
    note_all(numbers), note(numbers.bucket_count());
    std::unordered_map<std::string, int> lengths;
    lengths.reserve(100);
    for (std::string key; key.size() < 20; key += char('a' + next() % 26)) lengths.emplace(key, key.size());
    for (auto &entry : lengths) note(entry.second), note(std::hash<std::string>()(entry.first));
}

static void sequences() {
    std::list<int> list, other{1, 2};
    std::generate_n(std::back_inserter(list), 12, next);
    list.sort(), list.unique(), list.reverse(), list.swap(other);
    list.splice(++list.begin(), other);
    list.remove_if([](int item) { return item % 5 == 0; });
    note_all(list), note_all(other);
    std::deque<int> deque;
    for (int round = 0; round < 200; round++) round % 3 ? deque.push_front(next()) : deque.push_back(round);
    deque.erase(deque.begin() + 5, deque.end() - 9);
    note_all(deque);
    std::priority_queue<int> heap(deque.begin(), deque.end());
    for (; !heap.empty(); heap.pop()) note(heap.top());
    std::vector<bool> bits(70);
    bits[next()] = true;
    note_all(bits), note((std::bitset<100>(next()) << 60).count());
}

static void algorithms() {
    std::vector<int> items(40);
    std::generate(items.begin(), items.end(), next);
    std::stable_sort(items.begin(), items.end(), [](int a, int b) { return a % 8 < b % 8; });
    note_all(items);
    std::rotate(items.begin(), items.begin() + 7, items.end());
    std::nth_element(items.begin(), items.begin() + 20, items.end());
    note(items[20]);
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
    note(std::lower_bound(items.begin(), items.end(), 30) - items.begin());
    std::array<int, 4> order{{0, 1, 2, 3}};
    while (std::next_permutation(order.begin(), order.end())) note(std::inner_product(order.begin(), order.end(), items.begin(), 0));
    std::string text = "item " + std::to_string(-next()) + '/' + std::to_string(next() / 8.0);
    text.insert(2, 20, '+').replace(1, 3, "xy");
    note_text(text.substr(text.find('+')).c_str()), note(std::stoi("  42nd") + (text < "j") + text.rfind("m "));
}

int main() { trees(), hash_tables(), sequences(), algorithms(); }
