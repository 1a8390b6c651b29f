import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { asFunction, bytecodeFolder } from '../src/cli/chunks.ts';

/** Compiles every function of every chunk in `dist`, for `src/cli/chunks.ts` to load. */
export function writeBytecode(dist: string): void {
  const folder = bytecodeFolder(dist);
  const names = readdirSync(dist).filter((name) => name.endsWith('.cjs'));
  setFlagsFromString('--no-lazy');
  const scripts = names.map((name) => [name, new Script(asFunction(join(dist, name)), { filename: name })] as const);
  // The bytecode records the flags that hold when it is written, and a run with other flags rejects it.
  setFlagsFromString('--lazy');
  mkdirSync(folder, { recursive: true });
  for (const [name, script] of scripts) writeFileSync(join(folder, name), script.createCachedData());
}
