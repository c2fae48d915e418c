import { demangleV0 } from './demangle-v0';

const LEGACY_ESCAPES = new Map(
  Object.entries({ SP: '@', BP: '*', RF: '&', LT: '<', GT: '>', LP: '(', RP: ')', C: ',' }),
);

/** The source name of a Rust symbol in either mangling scheme, without its hash. */
export function demangle(symbol: string): string | undefined {
  if (symbol.startsWith('_R')) return demangleV0(symbol.slice(2));
  if (symbol.startsWith('_ZN')) return demangleLegacy(symbol.slice(3));
  return undefined;
}

/** Length-prefixed path segments up to an `E`; the last one is a hash. */
function demangleLegacy(mangled: string): string | undefined {
  const segments: string[] = [];
  let rest = mangled;
  while (!rest.startsWith('E')) {
    const digits = /^\d+/.exec(rest)?.[0];
    if (!digits) return undefined;
    const end = digits.length + Number(digits);
    segments.push(rest.slice(digits.length, end));
    rest = rest.slice(end);
  }
  if (!/^h[0-9a-f]{16}$/.test(segments.pop() ?? '')) return undefined;
  return segments.map(unescapeSegment).join('::');
}

function unescapeSegment(segment: string): string {
  return segment
    .replace(/^_(?=\$)/, '')
    .replaceAll('..', '::')
    .replace(/\$(?:u([0-9a-f]{1,5})|([A-Z]+))\$/g, (escape, code?: string, name?: string) =>
      code ? String.fromCodePoint(parseInt(code, 16)) : (LEGACY_ESCAPES.get(name ?? '') ?? escape),
    );
}
