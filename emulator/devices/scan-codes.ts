const RELEASE = 0x80;
const EXTENDED = 0xe0;

/** Runs of consecutive scan codes, by the names of `KeyboardEvent.code`. */
const RUNS: readonly (readonly [number, string])[] = [
  [0x01, 'Escape 1 2 3 4 5 6 7 8 9 0 Minus Equal Backspace Tab Q W E R T Y U I O P'],
  [0x1a, 'BracketLeft BracketRight Enter ControlLeft A S D F G H J K L Semicolon Quote Backquote'],
  [0x2a, 'ShiftLeft Backslash Z X C V B N M Comma Period Slash ShiftRight NumpadMultiply AltLeft'],
  [0x39, 'Space CapsLock F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 NumLock ScrollLock'],
  [0x57, 'F11 F12'],
  [0xe01c, 'NumpadEnter ControlRight'],
  [0xe038, 'AltRight'],
  [0xe047, 'Home ArrowUp PageUp'],
  [0xe04b, 'ArrowLeft'],
  [0xe04d, 'ArrowRight'],
  [0xe04f, 'End ArrowDown PageDown Insert Delete'],
];

const CODES = new Map(
  RUNS.flatMap(([first, names]) => names.split(' ').map((name, index) => [name, first + index])),
);

/**
 * The bytes of scan code set 1 for pressing or releasing a key, named as in `KeyboardEvent.code`.
 * A key that the keyboard lacks has none.
 */
export function scanCodes(key: string, pressed: boolean): number[] {
  const code = CODES.get(key.replace(/^(Key|Digit)/, ''));
  if (code === undefined) return [];
  const last = (code & 0xff) | (pressed ? 0 : RELEASE);
  return code > 0xff ? [EXTENDED, last] : [last];
}
