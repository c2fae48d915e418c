/** A value cannot be read, written or computed. The message is meant for the user. */
export class ValueError extends Error {}

export const optimisedOut = (): ValueError => new ValueError('optimised out');
