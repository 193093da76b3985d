declare module '@cornerstonejs/codec-openjpeg/decodewasmjs' {
  interface J2KDecoder {
    getEncodedBuffer(length: number): Uint8Array;
    getDecodedBuffer(): Uint8Array;
    /** With `layers` 0, every quality layer is used. */
    decodeSubResolution(halvings: number, layers: number): void;
    delete(): void;
  }

  export default function start(options: {
    wasmBinary: Uint8Array;
    print: (line: string) => void;
    printErr: (line: string) => void;
  }): Promise<{ J2KDecoder: new () => J2KDecoder }>;
}
