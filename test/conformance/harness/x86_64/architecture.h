#pragma once

/** A function starts with its stack pointer this far below a multiple of 16. */
#define ENTRY_STACK_OFFSET 8
#define RED_ZONE 128
#define NOTIFICATION_FRAME_ALIGNMENT 64
/** The vector of #UD. */
#define ILLEGAL_INSTRUCTION_EXCEPTION 6
/** mov $value, %eax; ret */
#define CODE_RETURNING(value) (0xc300000000b8 | (word)(value) << 8)

#define SERIAL_IRQ 4
#define PCI_DEVICE_ADDRESS 0xfe000000
#define PCI_DEVICE_IRQ 11

struct notification_frame {
    word rax, rbx, rcx, rdx, rsi, rdi, rbp, sp, r8_to_r15[8], ip, flags;
    word bits, syscall, cap, info, restart, magic, has_fpu_state;
    uint8_t padding[56];
    uint8_t fpu_state[832];
};
_Static_assert(sizeof(struct notification_frame) == 1088, "the size in the ABI");
