// The entries that run in plain Node. None may import Electron.
import { defineConfig, type Plugin } from 'vite';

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

/** jschardet also guesses each file's language, which nothing reads, and for that unpacks 80 MB of tables. */
const WITHOUT_LANGUAGES: Plugin = {
  name: 'without-languages',
  load: (id) =>
    /jschardet.build.pipeline.language\.js$/.test(id) ? 'export const fillLanguages = (_, results) => results;' : null,
};

export default defineConfig(({ mode }) => ({
  logLevel: 'warn',
  plugins: [WITHOUT_LANGUAGES],
  // Every command loads these, which as packages are hundreds of files.
  ssr: {
    noExternal: [
      'zod',
      'jschardet',
      'iconv-lite',
      'safer-buffer',
      'flatbush',
      'flatqueue',
      'internmap',
      'delaunator',
      'robust-predicates',
      /^d3-/,
    ],
  },
  // Tables and networks parse sooner as JSON than as code.
  json: { stringify: true, namedExports: false },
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
