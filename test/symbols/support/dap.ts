import type { DebugProtocol } from '@vscode/debugprotocol';
import type { TestSession } from '../../debugger/session';
import type { Row } from './compare';

export async function variablesOf(
  session: TestSession,
  variablesReference: number,
  options: Partial<DebugProtocol.VariablesArguments> = {},
): Promise<DebugProtocol.Variable[]> {
  return (await session.request('variables', { variablesReference, ...options })).variables;
}

/** The tree under a reference, fetched as it is opened. */
export async function rowsOf(session: TestSession, reference: number): Promise<Row[]> {
  const variables = reference === 0 ? [] : await variablesOf(session, reference);
  return variables.map(({ name, value, variablesReference }) => ({
    name,
    text: value,
    children: () => rowsOf(session, variablesReference),
  }));
}
