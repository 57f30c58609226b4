// Each input is reported with its own signedness, and an array flat.
// run: verify --claim 'P(hit) == 0'
// exit: 1
// json: {"claims": [{"counterexample": {"inputs": {"byte": "200", "wide": "-5", "flag": "1", "suit": "2", "cube": ["0", "0", "0", "-1"], "rows": ["65535", "1"], "pair.second": "7", "big": "18446744073709551615"}}}]}
//
// A bool has two values only.
// run: verify --claim 'P(odd_bool) == 0'
#include <plinko.h>
#include <string.h>

int main(void) {
    int length = 2;
    uint8_t byte;
    long wide;
    bool flag;
    enum { CLUBS, HEARTS, SPADES } suit;
    int8_t cube[2][1][2];
    uint16_t rows[length][length - 1];
    struct { int first, second; } pair;
    uint64_t big;
    PLINKO_INPUT(byte);
    PLINKO_INPUT(wide);
    PLINKO_INPUT(flag);
    PLINKO_INPUT(suit);
    PLINKO_INPUT(cube);
    PLINKO_INPUT(rows);
    PLINKO_INPUT(pair.second);
    PLINKO_INPUT(big);
    plinko_event("hit", byte == 200 && wide == -5 && flag && suit == SPADES && pair.second == 7 &&
                            memcmp(cube, "\0\0\0\xFF", 4) == 0 && rows[0][0] == 65535 &&
                            rows[1][0] == 1 && big + 1 == 0);
    plinko_event("odd_bool", *(unsigned char *)&flag > 1);
}
