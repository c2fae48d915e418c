/* Switch dispatch: a stack machine that adds up the lengths of Collatz sequences. */
#include "workload.h"

enum { PUSH, LOAD, STORE, ADD, MULTIPLY, AND, SHIFT, LESS, JUMP, JUMP_ZERO, HALT };
enum { START, VALUE, STEPS, LIMIT };

// clang-format off
static uint8_t program[] = {
  /*  0 */ LOAD, START, STORE, VALUE,
  /*  4 */ PUSH, 1, LOAD, VALUE, LESS, JUMP_ZERO, 46,
  /* 11 */ LOAD, VALUE, PUSH, 1, AND, JUMP_ZERO, 28,
  /* 18 */ LOAD, VALUE, PUSH, 3, MULTIPLY, PUSH, 1, ADD, JUMP, 30,
  /* 28 */ LOAD, VALUE,
  /* 30 */ PUSH, 1, SHIFT, STORE, VALUE, LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS, JUMP, 4, HALT, HALT,
  /* 46 */ LOAD, START, PUSH, 1, ADD, STORE, START, LOAD, LIMIT, LOAD, START, LESS, JUMP_ZERO, 0, HALT,
};
// clang-format on

NOINLINE void execute(const uint8_t *code, uint64_t *variables) {
    uint64_t stack[16], *top = stack;
    for (const uint8_t *pc = code;;) {
        switch (*pc++) {
        case PUSH:
            *++top = *pc++;
            break;
        case LOAD:
            *++top = variables[*pc++];
            break;
        case STORE:
            variables[*pc++] = *top--;
            break;
        case ADD:
            top--, *top += top[1];
            break;
        case MULTIPLY:
            top--, *top *= top[1];
            break;
        case AND:
            top--, *top &= top[1];
            break;
        case SHIFT:
            top--, *top >>= top[1];
            break;
        case LESS:
            top--, *top = *top < top[1];
            break;
        case JUMP:
            pc = code + *pc;
            break;
        case JUMP_ZERO:
            pc = *top-- ? pc + 1 : code + *pc;
            break;
        default:
            return;
        }
    }
}

uint64_t workload(void) {
    uint64_t variables[] = {[START] = 1, [LIMIT] = SIZE * 3000};
    execute(program, variables);
    return variables[STEPS];
}
