import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{native-workers,src-main,src-renderer,test}/**/*.test.ts'],
    setupFiles: ['test/seed.ts'],
    maxWorkers: '100%',
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
