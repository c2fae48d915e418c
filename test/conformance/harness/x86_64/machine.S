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
    mov %rsp, %rdi
    and $-16, %rsp
    call run_chosen_case

global system_call
    mov %rdi, %rax
    mov %rsi, %rdi
    mov %rdx, %rsi
    mov %rcx, %rdx
    mov %r8, %r10
    mov %r9, %r8
    mov 8(%rsp), %r9
    syscall
global after_syscall_instruction
    ret

global load_word
    mov (%rdi), %rax
    ret

global store_word
    mov %rsi, (%rdi)
    ret

global illegal_instruction
    ud2

global execute_pairs
    dec %rdi
    jnz execute_pairs
    ret

global store_on_deeper_stack
    sub %rdi, %rsp
    mov %rdi, (%rsp)
    mov (%rsp), %rax
    add %rdi, %rsp
    ret

global set_vector_register
    movq %rdi, %xmm15
    ret

global get_vector_register
    movq %xmm15, %rax
    ret

global load_through_tls_base
    mov %fs:0, %rax
    ret

global load_through_abi_tp
    mov %gs:0, %rax
    ret

global record_stack_and_exit
    mov %rsp, (%rdi)
    mov $SYS_THREAD_EXIT, %eax
    syscall

global dispatcher_entry
    mov %rsp, %rsi
    jmp *handle_notification(%rip)

#define PRESERVED rbx, rbp, rsi, r8, r9, r10, r12, r13, r14, r15

global registers_changed_by
    .irp register, rbx, rbp, r12, r13, r14, r15, rsi
    push %\register
    .endr
    mov %rdi, %rax
    mov %rsi, %rdi
    xor %edx, %edx
    .set pattern, 0x1000
    .irp register, PRESERVED
    mov $pattern, %\register
    .set pattern, pattern + 0x1000
    .endr

    syscall

    xor %eax, %eax
    xor %ecx, %ecx
    pop %rdx
    cmp %rdx, %rdi
    setne %al
    .set pattern, 0x1000
    .irp register, PRESERVED
    cmp $pattern, %\register
    setne %cl
    add %ecx, %eax
    .set pattern, pattern + 0x1000
    .endr
    .irp register, r15, r14, r13, r12, rbp, rbx
    pop %\register
    .endr
    ret
