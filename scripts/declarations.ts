import { readFileSync } from 'node:fs';
import type { Plugin } from 'rolldown';
import { isolatedDeclarationSync } from 'rolldown/experimental';

/** Writes the types of `src/index.ts`, and of just those files that its exports mention. */
export function declarations(): Plugin {
  return {
    name: 'declarations',
    generateBundle() {
      const names = new Set(['index']);
      for (const name of names) {
        const file = `src/${name}.ts`;
        const { code, errors } = isolatedDeclarationSync(file, readFileSync(file, 'utf8'));
        for (const { message } of errors) this.error(`${file}: ${message}`);
        const source = code.replace(/from ["']\.\/(.+)\.ts["']/g, (_, imported: string) => {
          names.add(imported);
          return `from './${imported}.cjs'`;
        });
        this.emitFile({ type: 'asset', fileName: `types/${name}.d.cts`, source });
      }
    },
  };
}
