// The header leaves ordinary words free for macros.
// run: verify --claim 'P(hit) == 0' --cflag=-std=c++11 -DN=1 -DT=2 -Dname=3 -Dlo=4
// exit: 1
// json: {"claims": [{"counterexample": {"inputs": {"grid": ["1", "255"], "list": ["-1", "2"], "rows": ["-3", "4"], "nested#2": ["5"], "side": "-1", "flags": ["0", "1"]}}}]}
#include <array>
#include <plinko.h>
#include <vector>

enum class Side : int8_t { left = -1, right };

int main() {
    int length = 2;
    std::array<std::array<uint8_t, 1>, 2> grid;
    std::vector<int> list(2);
    short rows[length][length - 1];
    std::vector<std::vector<long>> nested(2, std::vector<long>(1));
    Side side;
    bool flags[2];
    PLINKO_INPUT(grid);
    PLINKO_INPUT(list);
    PLINKO_INPUT(rows);
    PLINKO_INPUT(nested);
    PLINKO_INPUT(side);
    PLINKO_INPUT(flags);
    plinko_event("hit", grid[0][0] == 1 && grid[1][0] == 255 && list[0] == -1 && list[1] == 2 &&
                            rows[0][0] == -3 && rows[1][0] == 4 && nested[1][0] == 5 &&
                            side == Side::left && !flags[0] && flags[1]);
}
