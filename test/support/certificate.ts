import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Certificate {
  readonly key: string;
  readonly cert: string;
  /** A PEM file that holds the certificate alone. */
  readonly file: string;
}

const FOLDER = fileURLToPath(new URL('../../node_modules/.cache/test-certificates', import.meta.url));
const DAY = 86_400_000;

/** A self-signed certificate for loopback. Sandboxes trust only the default one. Each is made once and kept. */
export async function certificate(name = 'trusted'): Promise<Certificate> {
  const [pair, file] = [join(FOLDER, `${name}.json`), join(FOLDER, `${name}.pem`)];
  if (!existsSync(pair)) writeOnce(pair, JSON.stringify(await generate(name)));
  const { key, cert } = JSON.parse(readFileSync(pair, 'utf8'));
  if (!existsSync(file)) writeOnce(file, cert);
  return { key, cert, file };
}

async function generate(name: string): Promise<{ key: string; cert: string }> {
  const selfsigned = await import('selfsigned');
  const pems = await selfsigned.generate([{ name: 'commonName', value: `resolve test ${name}` }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notBeforeDate: new Date(Date.now() - DAY),
    notAfterDate: new Date(Date.now() + 3650 * DAY),
    extensions: [
      { name: 'basicConstraints', cA: true },
      {
        name: 'subjectAltName',
        altNames: [
          { type: 2, value: 'localhost' },
          { type: 7, ip: '127.0.0.1' },
        ],
      },
    ],
  });
  return { key: pems.private, cert: pems.cert };
}

/** Test files start side by side, and the first to finish its copy wins. */
function writeOnce(path: string, text: string): void {
  const draft = `${path}.${process.pid}-${Math.random()}`;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(draft, text);
  try {
    linkSync(draft, path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    rmSync(draft);
  }
}
