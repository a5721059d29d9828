import { defineConfig } from 'vitest/config';

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic' } },
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, maxWorkers: '100%', isolate: false },
});
