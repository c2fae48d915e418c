import { aarch64 } from './aarch64';
import type { Architecture } from './architecture';
import type { FrontEnd } from './front-end';
import { x86_64 } from './x86_64';

const FRONT_ENDS: Record<Architecture, FrontEnd> = { x86_64, aarch64 };

export function frontEndFor(arch: Architecture): FrontEnd {
  return FRONT_ENDS[arch];
}
