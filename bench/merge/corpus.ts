import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isSoft } from '../../src/version/constraint.ts';
import { sbtOrder } from '../../src/version/order.ts';
import { moduleOf, versionOf } from './edits.ts';

interface Case {
  readonly dependencies: readonly string[];
  readonly modules: readonly string[];
}

interface CorpusServer {
  serve(): Promise<{ url: string; certificate: string; close(): void }>;
}

/** A folder with `cases.jsonl`, lists of real dependencies, and `serve.mjs`, which serves their POMs on loopback. */
export async function openCorpus(folder: string) {
  const casesFile = join(folder, 'cases.jsonl');
  if (!existsSync(casesFile)) throw new Error(`${casesFile} does not exist. Name the corpus with --corpus DIR.`);
  const cases = readFileSync(casesFile, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as Case);
  const asked = cases.flatMap(({ dependencies }) => dependencies).filter((one) => isSoft(versionOf(one)));
  const known = [...new Set([...asked, ...cases.flatMap(({ modules }) => modules)])];
  const { serve }: CorpusServer = await import(pathToFileURL(join(folder, 'serve.mjs')).href);
  const { url, certificate, close } = await serve();
  return {
    env: { RESOLVE_MIRROR_CENTRAL: `${url}/central`, NODE_EXTRA_CA_CERTS: certificate },
    /** Each module that a case asks for, once, at the first version asked. */
    dependencies: asked.filter((one, index) => asked.findIndex((other) => moduleOf(other) === moduleOf(one)) === index),
    /** From the lowest. */
    versionsOf: (module: string) =>
      known
        .filter((one) => moduleOf(one) === module)
        .map(versionOf)
        .sort(sbtOrder),
    close,
  };
}
