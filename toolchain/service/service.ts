import path from 'node:path';
import type { Architecture } from '../../kernel/abi';
import type { Place } from '../diagnostic';
import type { Setting } from './parse';
import { type Key, KEY_NAMES, KEYS, SECTIONS, SYSTEM_ROLE_NAMES } from './schema';

/** A service file as it applies to one architecture. */
export class Service {
  private readonly settings: Setting[];

  constructor(
    readonly file: string,
    settings: Setting[],
    arch: Architecture,
  ) {
    this.settings = settings.filter((setting) => (setting.arch ?? arch) === arch);
  }

  /** The last value of a key. One with an architecture suffix wins over one without. */
  setting(key: Key): Setting | undefined {
    const all = this.all(key);
    return all.findLast((setting) => setting.arch !== undefined) ?? all.at(-1);
  }

  value(key: Key): string | undefined {
    return this.setting(key)?.value;
  }

  all(...keys: Key[]): Setting[] {
    return this.settings.filter((setting) => keys.includes(setting.key));
  }

  /** Where a key is set, or else the top of the file. */
  placeOf(key: Key): Place {
    return this.setting(key)?.place ?? { file: this.file, line: 1 };
  }

  get name(): string {
    return this.value('Name') ?? '';
  }

  get folder(): string {
    return path.dirname(this.file);
  }

  /** Its program's path in the initrd. A target has none. */
  get binary(): string | undefined {
    if (this.value('Type') === 'target') return undefined;
    return this.value('Binary') ?? `/bin/${this.name}`;
  }

  get localRoles(): string[] {
    const roles = this.all('Require').map(({ value }) => value.split(':', 2).join(':'));
    return roles.filter((role) => !SYSTEM_ROLE_NAMES.includes(role));
  }

  /** The file as init gets it: one spelling of everything, and nothing that is for the build. */
  normalisedText(): string {
    const sections = SECTIONS.filter((name) => name !== 'Build' && name !== 'Machine');
    return sections
      .flatMap((section) => {
        const lines = KEY_NAMES.filter((key) => KEYS[key].section === section).flatMap((key) => {
          const value = this.normalisedValue(key);
          return value ? [`${key}=${value}\n`] : [];
        });
        return lines.length > 0 ? [`[${section}]\n`, ...lines] : [];
      })
      .join('');
  }

  private normalisedValue(key: Key): string | undefined {
    if (key === 'Binary') return this.binary;
    if (KEYS[key].shape !== 'list') return this.value(key);
    return [...new Set(this.all(key).map((setting) => setting.value))].join(' ');
  }
}
