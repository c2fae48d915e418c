import type { Endpoint } from '../ipc/endpoint';
import type { Message } from '../ipc/message';
import type { Notification } from '../ipc/notification';
import type { Tcb } from '../sched/tcb';

/** Why a thread is not running, though it is not Inactive. Times are in ns. */
export type Wait =
  | (Timed & {
      readonly kind: 'send' | 'call' | 'reply' | 'fault';
      /** Null for a fault that its handler abandoned. */
      readonly endpoint: Endpoint | null;
      readonly message: Message;
      /** The thread that has taken the message, if one has. */
      readonly server: Tcb | null;
    })
  | (Timed & { readonly kind: 'recv' | 'recvAny'; readonly endpoints: readonly Endpoint[] })
  | (Timed & { readonly kind: 'notification'; readonly notification: Notification })
  | (Timed & { readonly kind: 'futex'; readonly address: number })
  | (Timed & { readonly kind: 'sleep' })
  | { readonly kind: 'budget'; readonly until: number }
  | { readonly kind: 'noSchedContext' };

interface Timed {
  readonly since: number;
  /** When it times out, if it does. */
  readonly until?: number;
}

export function waitOf(thread: Tcb): Wait | undefined {
  const until = thread.timer.heap ? thread.timer.key : undefined;
  const timed = { since: thread.blockedSince, until };
  const kind = thread.blockedOn;
  switch (kind) {
    case null:
      if (thread.state !== 'Ready' || thread.readyNode.heap) return undefined;
      return until === undefined ? { kind: 'noSchedContext' } : { kind: 'budget', until };
    case 'recv':
    case 'recvAny': {
      const waiters = thread.waiters.slice(0, thread.waiterCount);
      return { kind, endpoints: waiters.flatMap(({ endpoint }) => endpoint ?? []), ...timed };
    }
    case 'notification':
      return { kind, notification: thread.awaitedNotification!, ...timed };
    case 'futex':
      return { kind, address: thread.futexAddress, ...timed };
    case 'sleep':
      return { kind, ...timed };
    default: {
      const { endpoint, message, server } = thread.transaction;
      return { kind, endpoint, message, server, ...timed };
    }
  }
}

/** The thread whose Call or fault this one has received and has yet to answer or save. */
export function callerOf(server: Tcb): Tcb | undefined {
  return server.caller?.phase === 'served' ? server.caller.thread : undefined;
}

/** Who waits at an endpoint, in order: to send, to receive, and for a reply. */
export function threadsAt(endpoint: Endpoint): Record<'senders' | 'receivers' | 'served', Tcb[]> {
  const threads = (members: { thread: Tcb }[]): Tcb[] => members.map(({ thread }) => thread);
  return {
    senders: threads(endpoint.senders.toArray()),
    receivers: threads(endpoint.receivers.toArray()),
    served: threads(endpoint.served.toArray()),
  };
}
