import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar';
import type { TestServer } from '../support/index.ts';

type Json = Readonly<Record<string, unknown>>;

export interface PackageSpec extends Json {
  /** By their paths in the package. The rest goes into `package.json`. */
  readonly files?: Readonly<Record<string, string>>;
  /** Symbolic links and their targets. */
  readonly links?: Readonly<Record<string, string>>;
  /** What only the registry says of it. */
  readonly record?: Json;
  readonly dist?: Json;
  /** The dist-tag that it gets, in place of `latest`. */
  readonly tag?: string;
}

interface Packument {
  readonly name: string;
  readonly 'dist-tags': Record<string, string>;
  readonly versions: Record<string, Json>;
}

export const integrityOf = (bytes: Uint8Array): string =>
  `sha512-${createHash('sha512').update(bytes).digest('base64')}`;

function splitId(id: string): { name: string; version: string } {
  const at = id.indexOf('@', 1);
  return { name: id.slice(0, at), version: id.slice(at + 1) };
}

/** Where a registry keeps the tarball of `NAME@VERSION`. */
export function tarballPath(id: string): string {
  const { name, version } = splitId(id);
  return `${name}/-/${name.split('/').at(-1)}-${version}.tgz`;
}

function tarballOf(files: Readonly<Record<string, string>>, links: Readonly<Record<string, string>>): Buffer {
  function entry(path: string, text: string, linkpath?: string): Buffer[] {
    const [block, data] = [Buffer.alloc(512), Buffer.from(text)];
    const type = linkpath ? 'SymbolicLink' : 'File';
    new Header({ path: `package/${path}`, type, linkpath, size: data.length, mode: 0o644 }).encode(block);
    return [block, data, Buffer.alloc(-data.length & 511)];
  }
  const blocks = [
    ...Object.entries(links).flatMap(([path, target]) => entry(path, '', target)),
    ...Object.entries(files).flatMap(([path, text]) => entry(path, text)),
  ];
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

/** An npm registry at the root of a loopback server. */
export class NpmRegistry {
  readonly server: TestServer;
  readonly #packuments = new Map<string, Packument>();

  constructor(server: TestServer) {
    this.server = server;
  }

  /** One package a line: `app@1.0.0 -> lib@^2.0.0, peer react@^18.0.0, optional native@1.0.0`. */
  publish(graph: string): this {
    for (const line of graph.split('\n').filter((line) => line.trim())) {
      const [id = '', wanted] = line.split('->').map((part) => part.trim());
      const spec: Record<string, Record<string, string>> = {};
      for (const dependency of wanted?.split(', ') ?? []) {
        const [, kind, request = ''] = /^(?:(peer|optional) )?(.*)$/.exec(dependency) ?? [];
        const { name, version } = splitId(request);
        const field = kind ? `${kind}Dependencies` : 'dependencies';
        spec[field] = { ...spec[field], [name]: version };
      }
      this.package(id, spec);
    }
    return this;
  }

  /** Its `index.js` exports its own `NAME@VERSION`. */
  package(id: string, { files, links = {}, record, dist, tag, ...fields }: PackageSpec = {}): this {
    const json = { ...splitId(id), ...fields };
    const contents = { 'package.json': JSON.stringify(json), 'index.js': `module.exports = '${id}';\n`, ...files };
    const tarball = tarballOf(contents, links);
    return this.add({ ...json, ...record }, { integrity: integrityOf(tarball), ...dist }, tarball, tag);
  }

  /** Publishes a version whose tarball exists already, or is not to be served. */
  add(record: Json & ReturnType<typeof splitId>, dist: Json, tarball: Uint8Array | undefined, tag = 'latest'): this {
    const { name, version } = record;
    const { files } = this.server.repository;
    const path = tarballPath(`${name}@${version}`);
    const packument = this.#packuments.get(name) ?? { name, 'dist-tags': {}, versions: {} };
    this.#packuments.set(name, packument);
    packument.versions[version] = { ...record, dist: { tarball: `${this.server.url}/${path}`, ...dist } };
    packument['dist-tags'][tag] = version;
    files.set(name, Buffer.from(JSON.stringify(packument)));
    files.set(`${name}/${version}`, Buffer.from(JSON.stringify(packument.versions[version])));
    if (tarball) files.set(path, tarball);
    return this;
  }

  /** Returns the `file:` address of the copy. */
  writeTo(folder: string): string {
    for (const [path, bytes] of this.server.repository.files) {
      if (!path.endsWith('.tgz') && !this.#packuments.has(path)) continue;
      const file = join(folder, path, path.endsWith('.tgz') ? '' : 'index.json');
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, bytes);
    }
    return pathToFileURL(folder).href;
  }
}
