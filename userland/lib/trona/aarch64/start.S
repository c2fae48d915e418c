    .section .text._start, "ax"
    .globl _start
    .type _start, %function
_start:
    .cfi_startproc
    .cfi_undefined x30
    mov x29, #0
    mov x0, sp
    bl trona_start
    udf #0
    .cfi_endproc
    .size _start, . - _start
