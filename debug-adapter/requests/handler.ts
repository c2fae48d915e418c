import type { Tcb } from '../../kernel/inspect';
import { errors } from '../errors';
import type { Arguments } from '../session/arguments';
import type { Debuggee } from '../session/debuggee';
import type { Session } from '../session/session';

type Body = object | void;

/** Gives the body of the response, or throws a RequestError. */
export type Handler = (session: Session, args: Arguments) => Body | Promise<Body>;

export type Handlers = Readonly<Record<string, Handler>>;

/** The thread that a request's `threadId` names. */
export function threadOf({ guest }: Debuggee, args: Arguments): Tcb {
  const id = args.integer('threadId');
  const thread = guest.thread(id);
  if (!thread?.vspace) throw errors.unknownThread(id);
  return thread;
}
