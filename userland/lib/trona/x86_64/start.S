    .section .text._start, "ax"
    .globl _start
    .type _start, @function
_start:
    .cfi_startproc
    .cfi_undefined rip
    xor %ebp, %ebp
    mov %rsp, %rdi
    and $-16, %rsp
    call trona_start
    ud2
    .cfi_endproc
    .size _start, . - _start
