/** The statuses that are the tool's own. Any other is the guest's. */
export const ExitStatus = {
  NOTHING_CAN_RUN: 123,
  TIMEOUT: 124,
  BAD_INPUT: 125,
  /** What a shell reports for a process that SIGPIPE ended. */
  BROKEN_PIPE: 141,
} as const;
