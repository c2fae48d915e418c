#include "observe.h"

_Thread_local int attempts = 7;
_Thread_local _Alignas(32) char last_error[5] = "none";
_Thread_local long zeroed;

int main(void) {
    observe(&attempts);
    attempts += opaque(2);
    last_error[0] = 'd';
    zeroed--;
    observe(last_error);
    return attempts;
}
