#include "observe.h"

typedef int (*operation)(int, int);

static int add(int left, int right) {
    observe(NULL);
    return left + right;
}

static int multiply(int left, int right) {
    observe(NULL);
    return left * right;
}

static NOINLINE int fold(operation combine, const int *values, int count) {
    int result = values[0];
    for (int index = 1; index < count; index++)
        result = combine(result, values[index]);
    return result;
}

int main(void) {
    struct {
        const char *name;
        operation run;
    } table[] = {{"add", add}, {"multiply", multiply}, {"none", NULL}};
    int values[] = {2, 3, 4};
    observe(table);
    int sum = fold(table[0].run, values, 3);
    int product = fold(table[1].run, values, 2);
    observe(values);
    return sum + product;
}
