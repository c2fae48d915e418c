import { requireChildless, requireFull } from '../cap/checks';
import { deleteCap } from '../cap/delete';
import { originOf } from '../cap/derive';
import { blueprintFor, resetUntyped, retype } from '../cap/retype';
import { refuseState } from '../refusal';
import type { Invocations } from './call';
import { expandedSlotOperand } from './operands';

export const UNTYPED_INVOCATIONS: Invocations<'Untyped'> = {
  UNTYPED_RETYPE(call, untyped) {
    const { kernel, thread } = call;
    const blueprint = blueprintFor(kernel, untyped, call.number(0), call.low(1));
    const cnode = call.number(3) === 0 ? thread.cspace! : call.object(3, 'CNode');
    const first = expandedSlotOperand(call, 2, cnode, call.depths[0]);
    const count = call.high(1) || 1;
    retype(kernel, call.subject!, blueprint, count, first, originOf(kernel, thread, 'retype'));
  },

  UNTYPED_RESET(call, untyped) {
    resetUntyped(call.kernel, untyped);
  },

  UNTYPED_UNTYPE(call, untyped) {
    const { kernel, thread } = call;
    const cap = requireFull(expandedSlotOperand(call, 0, thread.cspace!, thread.cspaceDepth));
    if (cap.object.untyped !== untyped || cap.reply) {
      refuseState(`the object in slot ${cap.index} was not made from this untyped`);
    }
    requireChildless(cap);
    if (cap.object.refCount !== 1) refuseState(`other caps name the object in slot ${cap.index}`);
    deleteCap(kernel, cap);
  },
};
