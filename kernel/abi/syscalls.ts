import { arg, cap, type Argument } from './argument';
import { valuesOf, type Entry } from './table';

export interface SyscallEntry extends Entry {
  /** The name in prose and in the debugger: `ReplyRecv`. */
  readonly title: string;
  /** From a0 on. */
  readonly args: readonly Argument[];
}

function syscall(value: number, title: string, args: Argument[], doc: string): SyscallEntry {
  return { value, title, args, doc };
}

const words = (...names: string[]): Argument[] => names.map((name) => arg(name, 'word'));
const message = [arg('info', 'msginfo'), ...words('mr0', 'mr1', 'mr2', 'mr3')];
const sendTo = cap('endpoint', 'Endpoint', 'SEND');
const receiveOn = cap('endpoint', 'Endpoint', 'RECV');
const waitOn = cap('notification', 'Notification', 'RECV');
const count = arg('count');

// prettier-ignore
export const SYSCALLS = {
  SEND: syscall(0, 'Send', [sendTo, ...message],
    'Sends a message and waits until it is taken. On a saved reply cap, answers that Call.'),
  RECV: syscall(1, 'Recv', [receiveOn],
    'Waits for a message and gives its badge. Abandons an unanswered caller.'),
  CALL: syscall(2, 'Call', [cap('endpoint', 'Endpoint', 'CALL'), ...message],
    'Sends a message and waits for the reply.'),
  REPLY_RECV: syscall(3, 'ReplyRecv', [receiveOn, ...message],
    'Answers the last caller, if there is one, then receives. Gives the badge.'),
  NBSEND: syscall(4, 'NBSend', [],
    'Retired: always gives INVALID_ARGUMENT.'),
  SIGNAL: syscall(5, 'Signal', [cap('notification', 'Notification', 'SEND'), arg('bits', 'word')],
    "ORs the bits and the cap's badge into a notification."),
  WAIT: syscall(6, 'Wait', [waitOn],
    'Waits until a notification has bits, then takes them. A second waiter gets BUSY.'),
  POLL: syscall(7, 'Poll', [waitOn],
    "Takes a notification's bits, or gives 0, without waiting."),
  YIELD: syscall(8, 'Yield', [],
    'Queues the thread behind those of equal deadline. It keeps its budget.'),
  INVOKE: syscall(9, 'Invoke', [cap('cap'), ...words('label', 'arg0', 'arg1', 'arg2', 'arg3')],
    'Performs the operation that the label names on a kernel object.'),
  DEBUG_PUTCHAR: syscall(10, 'DebugPutChar', [arg('byte')],
    'Prints one byte.'),
  DEBUG_DUMP_STATE: syscall(11, 'DebugDumpState', [],
    "Writes the caller's registers and the scheduler's state to the kernel log."),
  CLOCK_GETTIME: syscall(12, 'ClockGetTime', [arg('clock')],
    'Gives nanoseconds since the Unix epoch (clock 0) or since boot (clock 1).'),
  NANOSLEEP: syscall(13, 'NanoSleep', [arg('seconds'), arg('nanoseconds')],
    'Sleeps. The nanoseconds must be under 10^9; zero time returns at once.'),
  DEBUG_PUTSTR: syscall(14, 'DebugPutStr', [arg('text', 'address')],
    'Prints a NUL-ended string of at most 4096 bytes.'),
  DEBUG_PUTBUF: syscall(15, 'DebugPutBuf', [arg('bytes', 'address'), arg('length')],
    'Prints at most 4096 bytes.'),
  DEBUG_CONSOLE_CONTROL: syscall(16, 'DebugConsoleControl', [arg('on')],
    "Turns the kernel's framebuffer console off (0) or on (1)."),
  SET_INVOKE_DEPTHS: syscall(17, 'SetInvokeDepths', [arg('first'), arg('second')],
    'Sets the lookup depths, each up to 64, for the slots of the next CNode operation or retype.'),
  FUTEX: syscall(18, 'Futex',
    [arg('word', 'address'), arg('op'), arg('value'), arg('unused'), arg('timeout')],
    'Waits while a u32 has a value, or wakes up to that many waiters and gives their number.'),
  GETRANDOM: syscall(19, 'GetRandom', [],
    "Gives 64 random bits, drawn from the run's seed."),
  SHUTDOWN: syscall(20, 'Shutdown', [arg('status')],
    'Stops the machine with an exit status of 0-255.'),
  SEND_TIMED: syscall(21, 'SendTimed', [sendTo, ...message],
    'Send, with the timeout in the IPC buffer. Endpoints only.'),
  RECV_TIMED: syscall(22, 'RecvTimed', [receiveOn],
    'Recv, with the timeout in the IPC buffer.'),
  RECV_ANY: syscall(23, 'RecvAny', [count],
    'Receives on any of 1-32 endpoints listed in the IPC buffer. Gives the index in the list.'),
  REPLY_RECV_ANY: syscall(24, 'ReplyRecvAny', [count, ...message],
    'Answers the last caller, then does RecvAny.'),
  RECV_ANY_TIMED: syscall(25, 'RecvAnyTimed', [count],
    'RecvAny, with the timeout in the IPC buffer.'),
  REPLY_RECV_ANY_TIMED: syscall(26, 'ReplyRecvAnyTimed', [count, ...message],
    'ReplyRecvAny, with the timeout in the IPC buffer.'),
  NOTIF_RETURN: syscall(27, 'NotifReturn', [arg('frame', 'address')],
    'Leaves the notification dispatcher and resumes the Call that it interrupted.'),
  THREAD_EXIT: syscall(28, 'ThreadExit', [],
    'Makes the caller Inactive and tells its fault handler.'),
  SYSINFO: syscall(29, 'SysInfo', [arg('header', 'address'), arg('cpus', 'address'), arg('capacity')],
    'Writes uptime and per-CPU times. Gives the number of CPUs written.'),
  SYSMEMINFO: syscall(30, 'SysMemInfo', [arg('output', 'address')],
    'Writes how physical memory is used.'),
  DEBUG_NAME: syscall(31, 'DebugName', [cap('cap'), arg('name', 'address'), arg('length')],
    'Names an object for the debugger, in up to 64 bytes. It has no other effect.'),
};

export const Sys = valuesOf(SYSCALLS);

const byNumber: readonly SyscallEntry[] = Object.values(SYSCALLS);

export function findSyscall(number: number): SyscallEntry | undefined {
  return byNumber[number];
}
