import path from 'node:path';

const FOLDER_MODE = 0o040755;
const PROGRAM_MODE = 0o100755;
const DATA_MODE = 0o100644;

export interface InitrdFile {
  /** Absolute, with forward slashes: `/bin/init`. */
  path: string;
  bytes: Uint8Array;
  executable: boolean;
}

/** Writes a newc archive. The same files always give the same bytes: sorted, with no dates. */
export function writeCpio(files: InitrdFile[]): Uint8Array {
  const entries = new Map<string, { mode: number; bytes: Uint8Array }>();
  for (const file of files) {
    entries.set(file.path, { mode: file.executable ? PROGRAM_MODE : DATA_MODE, bytes: file.bytes });
    for (let up = path.posix.dirname(file.path); up !== '/'; up = path.posix.dirname(up)) {
      entries.set(up, { mode: FOLDER_MODE, bytes: new Uint8Array() });
    }
  }
  const records = [...entries]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([name, { mode, bytes }], index) => record(index + 1, name.slice(1), mode, bytes));
  return Buffer.concat([...records, ...record(0, 'TRAILER!!!', 0, new Uint8Array())]);
}

function record(inode: number, name: string, mode: number, bytes: Uint8Array): Uint8Array[] {
  const nameBytes = Buffer.from(`${name}\0`);
  const [uid, gid, links, mtime, checksum] = [0, 0, 1, 0, 0];
  const devices = [0, 0, 0, 0];
  const fields = [inode, mode, uid, gid, links, mtime, bytes.length, ...devices];
  const digits = [...fields, nameBytes.length, checksum].map((field) =>
    field.toString(16).padStart(8, '0'),
  );
  const header = Buffer.concat([Buffer.from(`070701${digits.join('')}`), nameBytes]);
  return [header, paddingAfter(header), bytes, paddingAfter(bytes)];
}

function paddingAfter(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(-bytes.length & 3);
}
