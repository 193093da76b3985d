/** The store is there, but its user must first allow its use or sign in. Nothing was written. */
export class AccessError extends Error {}
