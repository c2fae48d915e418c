/** The console's settings. Flags without a comment are stored but change nothing. */
#pragma once

typedef unsigned tcflag_t;
typedef unsigned speed_t;
typedef unsigned char cc_t;

#define NCCS 32

struct termios {
    tcflag_t c_iflag, c_oflag, c_cflag, c_lflag;
    cc_t c_cc[NCCS]; /**< The control characters, indexed by VERASE and so on. */
    speed_t c_ispeed, c_ospeed;
};

#define VINTR 0
#define VQUIT 1
/** Erases a character. */
#define VERASE 2
/** Erases the line. */
#define VKILL 3
/** Hands over the line as it is; on an empty line, the end of the file. */
#define VEOF 4
#define VTIME 5
/** Without ICANON, 0 makes a read return at once. */
#define VMIN 6
/** Erases a word. */
#define VWERASE 14

#define BRKINT 0x2
#define INPCK 0x10
#define ISTRIP 0x20
#define INLCR 0x40
#define IGNCR 0x80
/** The Enter key's CR is read as LF. */
#define ICRNL 0x100
#define IXON 0x400

/** With ONLCR, the console server writes LF as CR LF. */
#define OPOST 0x1
#define ONLCR 0x4

#define CSIZE 0x30
#define CS8 0x30
#define CREAD 0x80
/** Read-only, and Kernite's own: a person is typing. Piped input is never edited or echoed. */
#define CINTERACTIVE 0x1000000

#define ISIG 0x1
/** Input is edited and read a line at a time. */
#define ICANON 0x2
/** Typed characters are shown. */
#define ECHO 0x8
#define ECHOE 0x10
#define ECHOK 0x20
#define ECHONL 0x40
#define IEXTEN 0x8000

#define B115200 0x1002

#define TCSANOW 0
#define TCSADRAIN 1
/** Also discard what has been typed but not read. */
#define TCSAFLUSH 2

/** Reads the console's settings. */
int tcgetattr(int fd, struct termios *settings);
/** Changes the console's settings. */
int tcsetattr(int fd, int action, const struct termios *settings);
/** Turns off editing, echo and translation in `settings`. */
void cfmakeraw(struct termios *settings);
