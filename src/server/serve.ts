import { createServer, type RequestListener, type Server } from 'node:http';
import sirv from 'sirv';

/** The page may load and contact nothing but its own origin. The image decoders are WebAssembly. */
export const PAGE_HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' blob: data:; connect-src 'self' blob:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
};

export function pageFiles(folder: string): RequestListener {
  return sirv(folder, {
    dev: true,
    etag: true,
    setHeaders(response) {
      for (const [name, value] of Object.entries(PAGE_HEADERS)) response.setHeader(name, value);
    },
  });
}

export function listen(listener: RequestListener, port: number, host: string): Promise<Server> {
  // A proxy must be the first to close an idle connection, and a large record may take a while to send.
  const server = createServer({ keepAliveTimeout: 75_000, requestTimeout: 1_800_000 }, listener);
  return new Promise((resolve, reject) =>
    server.once('error', reject).listen(port, host, () => resolve(server)),
  );
}
