// Recursion on a pivot position that depends on inputs and draws. Hoare's scheme has loops that only
// the data ends, and positions that no run has.
//
// run: verify -DN=4
#include <plinko.h>

static void sort(int *a, int low, int high) {
    if (low >= high) return;
    int pivot = a[plinko_uniform(low, high - 1)], i = low - 1, j = high + 1;
    for (;;) {
        do i++;
        while (a[i] < pivot);
        do j--;
        while (a[j] > pivot);
        if (i >= j) break;
        int kept = a[i];
        a[i] = a[j];
        a[j] = kept;
    }
    sort(a, low, j);
    sort(a, j + 1, high);
}

int main(void) {
    int a[N];
    PLINKO_INPUT(a);
    sort(a, 0, N - 1);
    for (int i = 1; i < N; i++) plinko_event("unsorted", a[i - 1] > a[i]);
    plinko_claim("P(unsorted) == 0");
}
