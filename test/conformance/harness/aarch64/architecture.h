#pragma once

#define ENTRY_STACK_OFFSET 0
#define RED_ZONE 0
#define NOTIFICATION_FRAME_ALIGNMENT 16
/** The exception class for an unknown reason. */
#define ILLEGAL_INSTRUCTION_EXCEPTION 0
/** mov w0, #value; ret */
#define CODE_RETURNING(value) (0xd65f03c052800000 | (word)(value) << 5)

#define SERIAL_IRQ 33
#define PCI_DEVICE_ADDRESS 0x10000000
#define PCI_DEVICE_IRQ 36

struct notification_frame {
    word x[31], sp, ip, flags;
    word bits, syscall, cap, info, restart, magic, has_fpu_state;
    uint8_t padding[8];
    uint8_t fpu_state[528];
};
_Static_assert(sizeof(struct notification_frame) == 864, "the size in the ABI");
