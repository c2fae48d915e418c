declare module '*.css';

/** The nonce that webpack gives to the scripts that it loads later. */
declare let __webpack_nonce__: string | undefined;
