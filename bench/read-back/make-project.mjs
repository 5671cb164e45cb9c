// Usage: node make-project.mjs PROJECT < DESCRIPTION.json
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';

const root = fileURLToPath(new URL('../..', import.meta.url));
const server = { middlewareMode: true, ws: false, watch: null };
const vite = await createServer({
  root,
  server,
  configFile: false,
  optimizeDeps: { noDiscovery: true },
  logLevel: 'error',
});
const { makeProject } = await vite.ssrLoadModule('/test/made-project.ts');
const { runs, ...options } = await json(process.stdin);
await makeProject(process.argv[2], runs, options);
await vite.close();
