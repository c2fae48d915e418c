/* A jmp_buf holds the registers that a call preserves, then the stack pointer and return address. */

    .text
    .weak setjmp, _setjmp, sigsetjmp
    .type setjmp, @function
    .type sigsetjmp, @function

sigsetjmp:
    .cfi_startproc
    push %rdi
    .cfi_adjust_cfa_offset 8
    call __save_signal_mask
    pop %rdi
    .cfi_adjust_cfa_offset -8
    jmp .Lsave
    .cfi_endproc
    .size sigsetjmp, . - sigsetjmp

setjmp:
_setjmp:
    .cfi_startproc
    movl $0, 176(%rdi)      /* no signal mask is saved */
.Lsave:
    mov %rbx, 0(%rdi)
    mov %rbp, 8(%rdi)
    mov %r12, 16(%rdi)
    mov %r13, 24(%rdi)
    mov %r14, 32(%rdi)
    mov %r15, 40(%rdi)
    lea 8(%rsp), %rax
    mov %rax, 48(%rdi)
    mov (%rsp), %rax
    mov %rax, 56(%rdi)
    xor %eax, %eax
    ret
    .cfi_endproc
    .size setjmp, . - setjmp

    .globl __restore_registers
    .type __restore_registers, @function
__restore_registers:
    .cfi_startproc
    mov %esi, %eax
    mov 0(%rdi), %rbx
    mov 8(%rdi), %rbp
    mov 16(%rdi), %r12
    mov 24(%rdi), %r13
    mov 32(%rdi), %r14
    mov 40(%rdi), %r15
    mov 48(%rdi), %rsp
    jmp *56(%rdi)
    .cfi_endproc
    .size __restore_registers, . - __restore_registers
