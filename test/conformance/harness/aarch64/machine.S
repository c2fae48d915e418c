/* The functions of machine.h and the entry point. */
#include <trona/abi.h>

.macro global name
    .globl \name
\name:
.endm

    .bss
    .balign 8
global handle_notification
    .zero 8

    .text
global _start
    mov x0, sp
    bl run_chosen_case

global system_call
    mov x8, x0
    mov x0, x1
    mov x1, x2
    mov x2, x3
    mov x3, x4
    mov x4, x5
    mov x5, x6
    svc #0
global after_syscall_instruction
    ret

global load_word
    ldr x0, [x0]
    ret

global store_word
    str x1, [x0]
    ret

global illegal_instruction
    udf #0

global execute_pairs
    subs x0, x0, #1
    b.ne execute_pairs
    ret

global store_on_deeper_stack
    mov x1, x0
    sub sp, sp, x1
    str x1, [sp]
    ldr x0, [sp]
    add sp, sp, x1
    ret

global set_vector_register
    fmov d31, x0
    ret

global get_vector_register
    fmov x0, d31
    ret

global load_through_tls_base
    mrs x0, tpidr_el0
    ldr x0, [x0]
    ret

global load_through_abi_tp
    ldr x0, [x18]
    ret

global record_stack_and_exit
    mov x1, sp
    str x1, [x0]
    mov x8, #SYS_THREAD_EXIT
    svc #0

global dispatcher_entry
    mov x1, sp
    adrp x2, handle_notification
    ldr x2, [x2, :lo12:handle_notification]
    br x2

#define CALLEE_SAVED 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30
#define PRESERVED 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15, 16, 17, CALLEE_SAVED

global registers_changed_by
    sub sp, sp, #96
    .irp index, CALLEE_SAVED
    str x\index, [sp, #(\index - 19) * 8]
    .endr
    mov x8, x0
    mov x0, x1
    mov x1, #0
    .irp index, PRESERVED
    mov x\index, #\index
    .endr

    svc #0

    mov x0, #0
    .irp index, PRESERVED
    cmp x\index, #\index
    cinc x0, x0, ne
    .endr
    .irp index, CALLEE_SAVED
    ldr x\index, [sp, #(\index - 19) * 8]
    .endr
    add sp, sp, #96
    ret
