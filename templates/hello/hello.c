#include <stdio.h>

int main(void) {
    printf("Hello from Kernite!\n");
    return 0;
}
