#include <plinko.h>

size_t keep_some(bool (*coin)(void), size_t *places);
static bool coin(void) { return plinko_bernoulli(1, 2); }

int main(void) {
    size_t places;
    plinko_value("count", keep_some(coin, &places));
    plinko_value("places", places);
}
