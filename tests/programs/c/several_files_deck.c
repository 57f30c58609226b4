static int size(void) { return 52; }
int deal(int (*pick)(int)) { return pick(size()); }
