#include "digest.h"
#include <functional>
#include <iomanip>
#include <iostream>
#include <memory>
#include <optional>
#include <stdexcept>
#include <typeinfo>
#include <variant>
#include <vector>

struct Traced {
    int id;
    explicit Traced(int id) : id(id) { note(id); }
    Traced(const Traced &other) : id(other.id + 1) { note(id); }
    ~Traced() { note(-id); }
};

static std::vector<int> global{opaque(4), 5};

struct Shape { virtual ~Shape() = default; virtual int sides() const = 0; };
struct Named { virtual ~Named() = default; int name = 7; };
struct Left : virtual Shape { int left = 1; };
struct Right : virtual Shape { int right = 2; };
struct Square : Named, Left, Right { Traced traced{40}; int sides() const override { return 4; } };
struct Circle : Left, private Named { int sides() const override { return 0; } };
struct Failure : Named, std::out_of_range { Traced traced{50}; Failure() : out_of_range(std::string("failure")) {} };

static void casts(const Shape &shape) {
    const Right *right = dynamic_cast<const Right *>(&shape);
    const Named *named = dynamic_cast<const Named *>(&shape);
    note(shape.sides() + (right ? 10 * right->right : 0) + (named ? 100 * named->name : 0));
    note(dynamic_cast<const Left &>(shape).left + (typeid(shape) == typeid(Square)));
}

static void provoke(int which) {
    Traced local(which + 1);
    static Square square;
    switch (which) {
    case 0: throw 3;
    case 1: throw "text";
    case 2: throw Failure();
    case 3: throw &square;
    case 4: throw Traced(60);
    case 5: (void)global.at(2); break;
    case 6: std::function<void()>()(); break;
    case 7: std::optional<int>().value(); break;
    case 8: std::stoi("x"); break;
    case 9: (void)dynamic_cast<Circle &>(static_cast<Shape &>(square)); break;
    case 10: throw 2.5;
    }
}

static void handle(int which) {
    try {
        try {
            provoke(which);
        } catch (const Named &named) {
            note(named.name);
            try { throw 1; } catch (int) { note(std::uncaught_exceptions()); }
            throw;
        } catch (long) {
            note(-99);
        }
    } catch (int number) { note(number);
    } catch (const char *text) { note_text(text);
    } catch (const Right *right) { note(right->right);
    } catch (Traced copy) { note(copy.id);
    } catch (const std::logic_error &error) { note(error.what()[0]);
    } catch (const std::exception &error) { note_text(error.what());
    } catch (...) {
        auto saved = std::current_exception();
        try { std::rethrow_exception(saved); } catch (double real) { note_real(real); }
    }
}

int main() {
    std::unique_ptr<Shape> circle = std::make_unique<Circle>();
    std::weak_ptr<Shape> weak;
    {
        auto square = std::make_shared<Square>();
        weak = square;
        casts(*weak.lock()), casts(*circle), note(square.use_count());
    }
    note(weak.expired());
    delete[] new Square[opaque(2)];
    for (int which = 0; which < opaque(12); which++) handle(which);
    std::variant<int, std::string> either = std::string("either");
    std::visit([](auto &held) { note(sizeof held); }, either);
    std::ios::sync_with_stdio(false), std::cin.tie(nullptr);
    std::cout << std::setw(4) << std::fixed << std::setprecision(2) << 1.5 << ' ' << global[0] << std::string("s") << std::endl;
    std::cerr << "ignored " << true << 7ul << std::hex << '\n' << std::flush;
}
