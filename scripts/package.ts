// Makes kernite-lab-PLATFORM.vsix for each platform named, or for this one.
import path from 'node:path';
import { ROOT, script } from './host';
import { HOST_PLATFORM, packageExtension, PLATFORMS } from './vsix';

script(async () => {
  const named = process.argv.slice(2);
  for (const platform of named.length > 0 ? named : [HOST_PLATFORM]) {
    if (!PLATFORMS.includes(platform)) {
      throw new Error(`There is no compiler for ${platform}. Choose from ${PLATFORMS.join(', ')}.`);
    }
    await packageExtension(path.join(ROOT, `kernite-lab-${platform}.vsix`), platform);
  }
});
