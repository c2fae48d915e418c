import { errors } from '../errors';
import { breakpointRequests } from './breakpoints';
import { dataBreakpointRequests } from './data-breakpoints';
import { evaluationRequests } from './evaluation';
import { executionRequests } from './execution';
import type { Handler, Handlers } from './handler';
import { lifecycleRequests } from './lifecycle';
import { memoryRequests } from './memory';
import { sourceRequests } from './sources';
import { stackRequests } from './stack';
import { variableRequests } from './variables';

const HANDLERS: Handlers = {
  ...lifecycleRequests,
  ...breakpointRequests,
  ...dataBreakpointRequests,
  ...executionRequests,
  ...stackRequests,
  ...variableRequests,
  ...evaluationRequests,
  ...memoryRequests,
  ...sourceRequests,
};

export function handlerFor(command: string): Handler {
  if (Object.hasOwn(HANDLERS, command)) return HANDLERS[command];
  return (session, args) => {
    const isCustom = typeof command === 'string' && command.startsWith('kernite/');
    const body = isCustom ? session.debuggee.panels.handle(command, args) : undefined;
    if (!body) throw errors.unknownRequest(command);
    return body;
  };
}
