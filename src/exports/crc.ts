// Named here, so that the library's other algorithms stay out of the bundle.
export { createCRC32 } from 'hash-wasm';
