#include "observe.h"

static NOINLINE int trace(int matrix[][3], size_t rows) {
    int sum = 0;
    for (size_t row = 0; row < rows; row++) {
        sum += matrix[row][row];
        observe(matrix);
    }
    return sum;
}

int main(void) {
    int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
    short cube[2][2][2] = {{{1, -2}, {3, -4}}, {{5, -6}, {7, -8}}};
    double weights[3] = {0.25, 0.5, 1e-9};
    grid[1][1] = opaque(50);
    int sum = trace(grid, 2);
    observe(cube);
    observe(weights);
    return sum;
}
