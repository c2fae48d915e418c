/** The adapter's custom events. */
export const KerniteEvent = {
  /** `{ diagnostics }`, after each build: its errors and warnings, which replace the last ones. */
  DIAGNOSTICS: 'kernite/diagnostics',
  /** Nothing can run until a key arrives. */
  AWAITING_INPUT: 'kernite/awaitingInput',
} as const;

/** The adapter's custom requests, besides those of the panels. */
export const KerniteRequest = {
  /** `{ text }`: keys for the serial port. */
  SERIAL_INPUT: 'kernite/serialInput',
} as const;
