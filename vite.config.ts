import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import tailwindcss from '@tailwindcss/vite';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin, type UserConfig } from 'vite';

const page: UserConfig = {
  base: './',
  plugins: [react(), tailwindcss()],
  worker: { format: 'es' },
  build: { outDir: 'dist/app', assetsInlineLimit: 0 },
};

/** PGlite reads its WebAssembly and data from beside its own code, so they are bundled with it. */
const pgliteFiles: Plugin = {
  name: 'pglite-files',
  transform: {
    filter: { id: /@electric-sql[\\/]pglite/ },
    handler(code, id) {
      return code.replace(
        /new URL\("([\w./]+\.(?:wasm|data|gz))",import\.meta\.url\)/g,
        (_, path: string) => {
          const [name, source] = [basename(path), readFileSync(join(dirname(id), path))];
          this.emitFile({ type: 'asset', fileName: `assets/${name}`, source });
          return `new URL("./${name}",import.meta.url)`;
        },
      );
    },
  },
};

const command: UserConfig = {
  plugins: [pgliteFiles],
  publicDir: false,
  // Everything is bundled, so that the command starts quickly and installs with no dependencies.
  ssr: { noExternal: true, resolve: { mainFields: ['module', 'main'] } },
  build: {
    ssr: true,
    ssrEmitAssets: true,
    rolldownOptions: { input: { main: 'src/cli/main.ts', summariser: 'src/server/summarising/worker.ts' } },
    outDir: 'dist/cli',
    target: 'node20',
  },
};

export default defineConfig(({ mode }) => (mode === 'command' ? command : page));
