import type { Architecture } from './architecture';
import type { FrontEnd } from './front-end';
import { x86_64 } from './x86_64';

const FRONT_ENDS: Partial<Record<Architecture, FrontEnd>> = { x86_64 };

export function frontEndFor(arch: Architecture): FrontEnd {
  const frontEnd = FRONT_ENDS[arch];
  if (!frontEnd) throw new Error(`The emulator has no front end for ${arch}`);
  return frontEnd;
}
