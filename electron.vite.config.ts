import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import vuetify from 'vite-plugin-vuetify';

export default defineConfig({
  main: { build: { rollupOptions: { input: { index: 'src-main/hosts/electron/main.ts' } } } },
  // A sandboxed preload script cannot be an ES module.
  preload: {
    build: { rollupOptions: { input: { index: 'src-main/hosts/electron/preload.ts' }, output: { format: 'cjs' } } },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [vue(), vuetify()],
    build: {
      minify: true,
      // Which packages went into the window, for scripts/notices.mjs.
      license: { fileName: 'bundled.json' },
      target: 'es2023',
      chunkSizeWarningLimit: 3000,
      rollupOptions: { input: 'src-renderer/index.html' },
    },
  },
});
