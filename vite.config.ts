import tailwindcss from '@tailwindcss/vite';
import react from '@vitejs/plugin-react';
import { defineConfig, type UserConfig } from 'vite';

const page: UserConfig = {
  base: './',
  plugins: [react(), tailwindcss()],
  worker: { format: 'es' },
  build: { outDir: 'dist/app', assetsInlineLimit: 0 },
};

const command: UserConfig = {
  publicDir: false,
  // Everything is bundled, so that the command starts quickly and installs with no dependencies.
  ssr: { noExternal: true, resolve: { mainFields: ['module', 'main'] } },
  build: { ssr: 'src/cli/main.ts', outDir: 'dist/cli', target: 'node20' },
};

export default defineConfig(({ mode }) => (mode === 'command' ? command : page));
