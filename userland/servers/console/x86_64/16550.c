#include "../serial.h"
#include <trona/device.h>
#include <trona/roles.h>

enum { DATA = 0, INTERRUPT_ENABLE = 1, MODEM_CONTROL = 4, LINE_STATUS = 5 };
enum { INTERRUPT_ON_RECEIVE = 0x01 };
/** On a PC the OUT2 pin connects the port's interrupt to the controller. */
enum { MODEM_DTR = 0x01, MODEM_RTS = 0x02, MODEM_OUT2 = 0x08 };
enum { STATUS_DATA_READY = 0x01, STATUS_TRANSMITTER_EMPTY = 0x20 };

static trona_cap ports;

static uint8_t read_register(unsigned offset) {
    uint8_t value = 0;
    trona_ioport_in8(ports, offset, &value);
    return value;
}

int serial_attach(void) {
    ports = trona_com1_ioport();
    return ports ? TRONA_OK : TRONA_INVALID_CAPABILITY;
}

void serial_enable_receive_interrupt(void) {
    trona_ioport_out8(ports, MODEM_CONTROL, MODEM_DTR | MODEM_RTS | MODEM_OUT2);
    trona_ioport_out8(ports, INTERRUPT_ENABLE, INTERRUPT_ON_RECEIVE);
}

bool serial_receive(uint8_t *byte) {
    if (!(read_register(LINE_STATUS) & STATUS_DATA_READY))
        return false;
    *byte = read_register(DATA);
    return true;
}

void serial_send(const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        while (!(read_register(LINE_STATUS) & STATUS_TRANSMITTER_EMPTY))
            continue;
        trona_ioport_out8(ports, DATA, bytes[i]);
    }
}
