// int trona_fork_point(uint64_t *pid)
//
// The child starts with nothing but a stack pointer and an instruction pointer, so the registers
// that a call must preserve wait for it on the stack. It returns 0 and leaves *pid alone.

.macro callee_saved operation
    \operation x29, x30, [sp, #0]
    \operation x19, x20, [sp, #16]
    \operation x21, x22, [sp, #32]
    \operation x23, x24, [sp, #48]
    \operation x25, x26, [sp, #64]
    \operation x27, x28, [sp, #80]
    \operation d8, d9, [sp, #96]
    \operation d10, d11, [sp, #112]
    \operation d12, d13, [sp, #128]
    \operation d14, d15, [sp, #144]
.endm

    .section .text.trona_fork_point, "ax"
    .globl trona_fork_point
    .type trona_fork_point, %function
trona_fork_point:
    .cfi_startproc
    sub sp, sp, #160
    .cfi_def_cfa_offset 160
    callee_saved stp
    .cfi_offset x29, -160
    .cfi_offset x30, -152
    mov x1, sp
    adr x2, .Lchild
    bl trona_fork_request
    b .Lreturn
.Lchild:
    mov w0, #0
.Lreturn:
    callee_saved ldp
    add sp, sp, #160
    .cfi_def_cfa_offset 0
    .cfi_restore x29
    .cfi_restore x30
    ret
    .cfi_endproc
    .size trona_fork_point, . - trona_fork_point
