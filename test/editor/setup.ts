import path from 'node:path';
import { CACHE } from '../../scripts/host';
import { packageExtension } from '../../scripts/vsix';

export const VSIX = path.join(CACHE, 'kernite-lab-test.vsix');

/** The editor tests use the package that a person would install. */
export default async function setup() {
  await packageExtension(VSIX);
}
