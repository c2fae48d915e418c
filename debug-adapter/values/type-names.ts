import type { FunctionType, Type } from './types';

/** Parameter lists can share types, so that a small description has an enormous spelling. */
const MAX_PARAMETER_DEPTH = 3;
const MAX_PARAMETERS = 16;

/** The type as its language spells it, such as `int (*)[4]` or `[u8; 4]`. */
export function typeName(type: Type): string {
  return spell(type, '', 0);
}

/** A C declarator grows from the inside out, around where the name would be. */
function spell(type: Type, declarator: string, depth: number): string {
  const named = (name: string): string =>
    declarator && !declarator.startsWith('[') ? `${name} ${declarator}` : name + declarator;
  const grouped = declarator.startsWith('*') ? `(${declarator})` : declarator;
  switch (type.kind) {
    case 'pointer':
      return type.name ? named(type.name) : spell(type.target, `*${declarator}`, depth);
    case 'array':
      return type.isRust
        ? named(`[${spell(type.element, '', depth)}; ${type.count ?? '_'}]`)
        : spell(type.element, `${grouped}[${type.count ?? ''}]`, depth);
    case 'function':
      return spell(type.result, `${grouped}(${parameterList(type, depth)})`, depth);
    case 'qualified': {
      if (qualifiesPointer(type)) return spell(type.target, named(type.qualifier), depth);
      // GCC qualifies both an array and its elements.
      const inner = spell(type.target, declarator, depth);
      return inner.startsWith(`${type.qualifier} `) ? inner : `${type.qualifier} ${inner}`;
    }
    default:
      return named(type.name);
  }
}

function qualifiesPointer(type: Type): boolean {
  return type.kind === 'qualified' ? qualifiesPointer(type.target) : type.kind === 'pointer';
}

function parameterList({ parameters, isVariadic }: FunctionType, depth: number): string {
  if (depth >= MAX_PARAMETER_DEPTH) return '…';
  const names = parameters.slice(0, MAX_PARAMETERS).map((type) => spell(type, '', depth + 1));
  if (parameters.length > MAX_PARAMETERS) names.push('…');
  if (isVariadic) names.push('...');
  return names.join(', ') || 'void';
}
