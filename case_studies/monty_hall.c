// The Monty Hall game: staying wins the car one time in three, switching two times in three.
//
//   -DBUGGY  the host opens a door without looking where the car is
#include "harness.h"

static int door_opened_by_host(int choice, int car) {
#ifdef BUGGY
    car = choice;
#endif
    if (choice != 1 && car != 1)
        return 1;
    if (choice != 2 && car != 2)
        return 2;
    return 3;
}

static bool play(int choice, bool door_switch) {
    int car = (int)plinko_uniform(1, 3);
    int opened = door_opened_by_host(choice, car);
    if (door_switch)
        choice = 6 - choice - opened;
    return choice == car;
}

int main(void) {
    int choice;
    bool door_switch;
    PLINKO_INPUT(choice);
    PLINKO_INPUT(door_switch);
    plinko_assume(1 <= choice && choice <= 3);

    plinko_event("win", play(choice, door_switch));
    plinko_value("door_switch", door_switch);
    plinko_claim("P(win) == (1 + door_switch) / 3");
}
