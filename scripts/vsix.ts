import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import manifest from '../package.json';
import { COMPILER_VERSION } from '../toolchain/compiler';
import { findCompiler } from '../toolchain/installation';
import { CACHE, npm, ROOT, run } from './host';
import { thirdPartyNotices } from './notices';

const NOTICES = 'THIRD-PARTY-NOTICES.txt';

export const HOST_PLATFORM = `${process.platform}-${process.arch}`;

/** The platforms that the compiler is published for. VS Code has the same names for them. */
export const PLATFORMS = ['linux', 'darwin', 'win32'].flatMap((os) => [`${os}-x64`, `${os}-arm64`]);

/** Packs the built extension, with the compiler for one platform, into `file`. */
export async function packageExtension(file: string, platform = HOST_PLATFORM): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(path.join(CACHE, 'vsix-'));
  const stage = path.join(scratch, 'extension');
  try {
    for (const name of [...manifest.files, 'README.md', 'LICENSE']) {
      cpSync(path.join(ROOT, name), path.join(stage, name), { recursive: true });
    }
    const binary = compilerBinary(platform, scratch);
    cpSync(binary, path.join(stage, 'compiler', path.basename(binary)));
    cpSync(findCompiler().headers, path.join(stage, 'compiler', 'include'), { recursive: true });

    writeFileSync(path.join(stage, NOTICES), thirdPartyNotices());

    const forDevelopers = {
      scripts: undefined,
      dependencies: undefined,
      devDependencies: undefined,
    };
    const shipped = {
      ...manifest,
      ...forDevelopers,
      files: [...manifest.files, 'compiler', 'LICENSE', NOTICES],
    };
    writeFileSync(path.join(stage, 'package.json'), JSON.stringify(shipped, null, 2));
    await createVSIX({
      cwd: stage,
      packagePath: file,
      target: platform,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function compilerBinary(platform: string, scratch: string): string {
  if (platform === HOST_PLATFORM) return findCompiler().binary;
  npm(['pack', `@zigc/${platform}@${COMPILER_VERSION}`], scratch);
  run('tar', ['-xzf', `zigc-${platform}-${COMPILER_VERSION}.tgz`], { cwd: scratch });
  const binary = path.join(scratch, 'package', 'bin', 'zig');
  return existsSync(binary) ? binary : `${binary}.exe`;
}
