import { createServer, type Server } from 'node:http';
import sirv from 'sirv';

/** The page may load and contact nothing but its own origin. The image decoders are WebAssembly. */
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' blob: data:; connect-src 'self' blob:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'";

export function serve(folder: string, port: number, host: string): Promise<Server> {
  const files = sirv(folder, {
    dev: true,
    etag: true,
    setHeaders(response) {
      response.setHeader('Content-Security-Policy', POLICY);
      response.setHeader('X-Content-Type-Options', 'nosniff');
    },
  });
  const server = createServer(files);
  return new Promise((resolve, reject) =>
    server.once('error', reject).listen(port, host, () => resolve(server)),
  );
}
