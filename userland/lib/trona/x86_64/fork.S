// int trona_fork_point(uint64_t *pid)
//
// The child starts with nothing but a stack pointer and an instruction pointer, so the registers
// that a call must preserve wait for it on the stack. It returns 0 and leaves *pid alone.

.macro save register
    push \register
    .cfi_adjust_cfa_offset 8
    .cfi_rel_offset \register, 0
.endm

.macro restore register
    pop \register
    .cfi_adjust_cfa_offset -8
    .cfi_restore \register
.endm

    .section .text.trona_fork_point, "ax"
    .globl trona_fork_point
    .type trona_fork_point, @function
trona_fork_point:
    .cfi_startproc
    .irp register, %rbp, %rbx, %r12, %r13, %r14, %r15, %rdi
    save \register
    .endr
    mov %rsp, %rsi
    lea .Lchild(%rip), %rdx
    call trona_fork_request
    jmp .Lreturn
.Lchild:
    xor %eax, %eax
.Lreturn:
    .irp register, %rdi, %r15, %r14, %r13, %r12, %rbx, %rbp
    restore \register
    .endr
    ret
    .cfi_endproc
    .size trona_fork_point, . - trona_fork_point
