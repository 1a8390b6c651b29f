import { defineConfig } from 'rolldown';
import packageJson from './package.json' with { type: 'json' };
import { buildConstants } from './scripts/build-constants.ts';

const installedBeside = Object.keys(packageJson.dependencies);

// CommonJS, because Node starts it faster than a module graph. Every `import()` becomes a chunk of its own.
export default defineConfig({
  input: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
  platform: 'node',
  external: (id) => installedBeside.some((name) => id === name || id.startsWith(`${name}/`)),
  transform: { define: await buildConstants(), target: 'node20' },
  output: {
    dir: 'dist',
    cleanDir: true,
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name]-[hash].cjs',
    dynamicImportInCjs: false,
  },
});
