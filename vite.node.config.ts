// The entries that run in plain Node. None may import Electron.
import { defineConfig } from 'vite';

const PRODUCT = {
  cli: 'src-main/hosts/cli/main.ts',
  library: 'src-main/hosts/library.ts',
  worker: 'src-main/app/worker/worker.ts',
  'solver-thread': 'src-main/app/worker/solver-thread.ts',
  'pool-thread': 'src-main/runtime/pool-thread.ts',
};

/** Programs that tests and benchmarks start. They are not shipped. */
const TOOLS = {
  bench: 'bench/main.ts',
  fidelity: 'bench/fidelity/main.ts',
  fuzz: 'test/fuzz/main.ts',
  'migrate-slowly': 'test/migrate-slowly.ts',
};

export default defineConfig(({ mode }) => ({
  logLevel: 'warn',
  // Bundled, zod loads as one file of only what is used, and every run checks its settings with it.
  ssr: { noExternal: ['zod'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: mode === 'tools' ? 'out/tools' : 'out/node',
    rolldownOptions: {
      input: mode === 'tools' ? TOOLS : PRODUCT,
      output: { chunkFileNames: 'parts/[name]-[hash].js' },
    },
  },
}));
