// A module of its own, so that loading it brings no other algorithm of the library.
export { sha256 } from 'hash-wasm';
