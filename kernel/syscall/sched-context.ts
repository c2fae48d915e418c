import { refuseState } from '../refusal';
import {
  bindSchedContext,
  configureSchedContext,
  readmit,
  transferBudget,
  unbindSchedContext,
} from '../sched/budget';
import type { Invocations } from './call';

export const SCHED_CONTEXT_INVOCATIONS: Invocations<'SchedContext'> = {
  SC_CONFIGURE(call, context) {
    if (call.word(0) === 0n) call.refuse(0, 'at least one tick');
    if (call.word(1) !== 0n && call.word(1) < call.word(0))
      call.refuse(1, '0, or at least the budget');
    configureSchedContext(call.kernel, context, call.word(0), call.word(1), call.word(2));
  },

  SC_BIND(call, context) {
    const thread = call.object(0, 'TCB');
    if (context.thread) refuseState('the SchedContext is already bound to a thread');
    if (thread.schedContext) refuseState('the thread already has a SchedContext');
    bindSchedContext(call.kernel, context, thread);
  },

  SC_UNBIND(call, context) {
    const state = context.thread?.state;
    if (!state) refuseState('the SchedContext is not bound');
    if (state === 'Ready' || state === 'Running') refuseState(`its thread is ${state}`);
    unbindSchedContext(call.kernel, context);
  },

  SC_YIELD_TO(call, context) {
    const { kernel, thread } = call;
    transferBudget(kernel, context, call.object(0, 'SchedContext'));
    if (thread.state === 'Running') readmit(kernel, thread);
  },

  SC_CONSUMED: (_, context) => context.consumed,
};
