import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { type Sandbox, sandbox } from '../support/index.ts';
import { NpmRegistry } from './registry.ts';

/** A sandbox whose npm registry is a loopback server that has the packages of `graph`. */
export async function npmSandbox(graph = ''): Promise<{ box: Sandbox; registry: NpmRegistry }> {
  const box = await sandbox();
  const registry = new NpmRegistry(await box.serve()).publish(graph);
  box.env.RESOLVE_MIRROR_NPM = registry.server.url;
  return { box, registry };
}

/** Writes a manifest that has only an `npm` block. */
export function want(box: Sandbox, dependencies: Readonly<Record<string, string>>, rest: object = {}): Sandbox {
  return box.manifest(`engines: false\nnpm: ${JSON.stringify({ dependencies, ...rest })}\n`);
}

/** The fields of the lock's npm lines, by key. */
export const lockedPackages = (box: Sandbox): Record<string, Record<string, unknown>> =>
  Object.assign({}, ...(parse(box.lock()).npm ?? []));

/** The `NAME@VERSION` in each folder of `node_modules`. */
export function installed(box: Sandbox): Record<string, string> {
  function packagesIn(directory: string, prefix: string): [string, string][] {
    if (!existsSync(directory)) return [];
    const folders = readdirSync(directory)
      .filter((name) => !name.startsWith('.'))
      .flatMap((name) => (name[0] === '@' ? readdirSync(join(directory, name)).map((own) => `${name}/${own}`) : name));
    return folders.flatMap((folder) => {
      const { name, version } = JSON.parse(readFileSync(join(directory, folder, 'package.json'), 'utf8'));
      const nested = packagesIn(join(directory, folder, 'node_modules'), `${prefix}${folder}/node_modules/`);
      return [[prefix + folder, `${name}@${version}`], ...nested];
    });
  }
  return Object.fromEntries(packagesIn(box.path('node_modules'), ''));
}
