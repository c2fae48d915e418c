/* A jmp_buf holds the registers that a call preserves, with the return address and stack pointer. */

    .text
    .weak setjmp, _setjmp, sigsetjmp
    .type setjmp, %function
    .type sigsetjmp, %function

sigsetjmp:
    .cfi_startproc
    stp x0, x30, [sp, #-16]!
    .cfi_adjust_cfa_offset 16
    .cfi_rel_offset x30, 8
    bl __save_signal_mask
    ldp x0, x30, [sp], #16
    .cfi_adjust_cfa_offset -16
    .cfi_restore x30
    b .Lsave
    .cfi_endproc
    .size sigsetjmp, . - sigsetjmp

setjmp:
_setjmp:
    .cfi_startproc
    str wzr, [x0, #176]     /* no signal mask is saved */
.Lsave:
    stp x19, x20, [x0, #0]
    stp x21, x22, [x0, #16]
    stp x23, x24, [x0, #32]
    stp x25, x26, [x0, #48]
    stp x27, x28, [x0, #64]
    stp x29, x30, [x0, #80]
    mov x1, sp
    str x1, [x0, #96]
    stp d8, d9, [x0, #112]
    stp d10, d11, [x0, #128]
    stp d12, d13, [x0, #144]
    stp d14, d15, [x0, #160]
    mov w0, #0
    ret
    .cfi_endproc
    .size setjmp, . - setjmp

    .globl __restore_registers
    .type __restore_registers, %function
__restore_registers:
    .cfi_startproc
    ldp x19, x20, [x0, #0]
    ldp x21, x22, [x0, #16]
    ldp x23, x24, [x0, #32]
    ldp x25, x26, [x0, #48]
    ldp x27, x28, [x0, #64]
    ldp x29, x30, [x0, #80]
    ldr x2, [x0, #96]
    mov sp, x2
    ldp d8, d9, [x0, #112]
    ldp d10, d11, [x0, #128]
    ldp d12, d13, [x0, #144]
    ldp d14, d15, [x0, #160]
    mov w0, w1
    ret
    .cfi_endproc
    .size __restore_registers, . - __restore_registers
