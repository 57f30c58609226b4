// run: eval -DLAST=5
// value: P(out_of_range) = 2/5
// value: P(own) = 1/5
// value: E(sides) = 7/5
//
// run: verify -DLAST=6 --claim 'P(own) < 1'
// exit: 4
// json: {"fault": {"kind": "uncaught-exception", "line": $uncaught, "draws": ["6"]}}
//
// The index lies within the vector's capacity.
// run: verify -DLAST=7 -DFIRST=7 --claim 'P(own) < 1'
// exit: 4
// json: {"fault": {"kind": "out-of-bounds", "line": $overrun}}
#include <memory>
#include <plinko.h>
#include <stdexcept>
#include <vector>

#ifndef FIRST
#define FIRST 1
#endif

struct Shape {
    virtual ~Shape() = default;
    virtual int sides() const { throw std::runtime_error("no sides"); }
};
struct Triangle : Shape { int sides() const override { return 3; } };
struct Square : Shape { int sides() const override { return 4; } };

int main() {
    std::vector<std::unique_ptr<Shape>> shapes;
    shapes.reserve(8);
    shapes.emplace_back(new Shape), shapes.emplace_back(new Triangle), shapes.emplace_back(new Square);
    int draw = plinko_uniform(FIRST, LAST);
    try {
        if (draw == 6) throw draw; // <- uncaught
        if (draw == 7) shapes[draw].reset(); // <- overrun
        plinko_value("sides", shapes.at(draw - 1)->sides());
    } catch (const std::out_of_range &) {
        plinko_event("out_of_range", true);
    } catch (const std::exception &) {
        plinko_event("own", true);
    }
}
