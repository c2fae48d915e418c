/** Optimised code may overwrite an argument, which the caller can often still work out. */

import { Attribute, Tag } from '../symbols/dwarf/constants';
import type { Entry } from '../symbols/dwarf/entry';
import { soleRegister } from '../symbols/dwarf/location';

function callSitesIn(scope: Entry): Entry[] {
  return scope.children.flatMap((child) =>
    child.tag === Tag.CallSite || child.tag === Tag.GnuCallSite ? [child] : callSitesIn(child),
  );
}

/** A function that ends in a jump, or whose clone does, may be entered again with other arguments. */
function makesTailCalls(callee: Entry): boolean {
  const original = callee.origin ?? callee;
  return [...callee.unit.entries.values()]
    .filter((entry) => entry.tag === Tag.Subprogram && (entry.origin ?? entry) === original)
    .flatMap(callSitesIn)
    .some((site) => site.flag(Attribute.CallTailCall) || site.flag(Attribute.GnuTailCall));
}

/** The description of what was in `register` when the call that returns to an address was made. */
export function findPassedArgument(
  callee: Entry,
  returnAddress: number,
  register: number,
): Entry | undefined {
  const { info, elf } = callee.unit;
  const caller = info.unitAt(returnAddress - 1)?.functionAt(returnAddress - 1);
  const site = (caller ? callSitesIn(caller) : []).find(
    (entry) =>
      (entry.address(Attribute.CallReturnPc) ?? entry.address(Attribute.LowPc)) === returnAddress,
  );
  const called = site?.reference(Attribute.CallOrigin) ?? site?.origin;
  if (!called?.name || called.name !== callee.name || makesTailCalls(callee)) return undefined;
  return site?.children.find((argument) => {
    const location = argument.block(Attribute.Location);
    return location && elf.damage.attempt('call sites', () => soleRegister(location)) === register;
  });
}
