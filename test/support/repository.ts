import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { zipSync } from 'fflate';
import { coordinateTags, type DependencyLine, type PomSpec, pomXml, tag } from './pom.ts';

export type Content = string | Uint8Array;
export type JarEntries = Readonly<Record<string, Content>>;

export interface ModuleSpec extends PomSpec {
  /** The jar's entries or its very bytes; `false` for none. By default it is unique to the module. */
  readonly jar?: JarEntries | Uint8Array | false;
  /** Further jars, such as `sources`. */
  readonly classifiers?: readonly string[];
  /** Publishes a snapshot as this build, such as `20260102.101500-7`, and makes it the newest. */
  readonly build?: string;
}

export const hashOf = (content: Content, algorithm = 'sha256'): string =>
  createHash(algorithm).update(content).digest('hex');

/** A real zip file, the same bytes on every run. */
export function jarOf(entries: JarEntries): Uint8Array {
  const files = Object.entries(entries).map(([name, content]) => [name, Buffer.from(content)]);
  return zipSync(Object.fromEntries(files), { mtime: new Date(2020, 0, 1) });
}

/** The path in a Maven repository of `group:name:version[:classifier][@extension]`, a jar by default. */
export function pathOf(artifact: string, build?: string): string {
  const [id = '', extension = 'jar'] = artifact.split('@');
  const [group = '', name, version = '', classifier] = id.split(':');
  const stamp = build ? version.replace('SNAPSHOT', build) : version;
  return `${group.replaceAll('.', '/')}/${name}/${version}/${name}-${stamp}${classifier ? `-${classifier}` : ''}.${extension}`;
}

/** A Maven repository in memory. Every file has a `.sha1` beside it. */
export class Repository {
  readonly files = new Map<string, Uint8Array>();
  readonly #versions = new Map<string, Set<string>>();

  /** One module a line: `g:app:1 -> g:lib:2, g:junit:4 test`. See `DependencyLine`. */
  publish(graph: string): this {
    for (const line of graph.split('\n').filter((line) => line.trim())) {
      const [id = '', dependencies] = line.split('->');
      // A comma inside a range has no space after it.
      this.module(id.trim(), { dependencies: dependencies?.split(/,\s/) });
    }
    return this;
  }

  /** Publishes `group:name:version`, and lists it. The version that is published last is the `latest`. */
  module(id: string, spec: ModuleSpec | readonly DependencyLine[] = {}): this {
    const full: ModuleSpec = isList(spec) ? { dependencies: spec } : spec;
    const { build, classifiers = [], packaging } = full;
    const uniqueJar = (artifact: string) => ({ 'META-INF/id.txt': `${artifact} ${build ?? ''}` });
    const jar = full.jar ?? (packaging !== 'pom' && uniqueJar(id));
    this.file(pathOf(`${id}@pom`, build), pomXml(id, full));
    if (jar) this.file(pathOf(id, build), jar instanceof Uint8Array ? jar : jarOf(jar));
    for (const one of classifiers) this.file(pathOf(`${id}:${one}`, build), jarOf(uniqueJar(`${id}:${one}`)));
    if (build) this.#listBuild(id, build, classifiers);
    return this.#list(id);
  }

  /** A module without a jar. */
  parent(id: string, spec: PomSpec = {}): this {
    return this.module(id, { packaging: 'pom', ...spec });
  }

  bom(id: string, managed: readonly DependencyLine[]): this {
    return this.parent(id, { managed });
  }

  /** Any file. `sha1` is what its checksum file says; `false` for none. */
  file(path: string, content: Content, sha1: string | false = hashOf(content, 'sha1')): this {
    this.files.set(path, Buffer.from(content));
    if (sha1 === false) this.files.delete(`${path}.sha1`);
    else this.files.set(`${path}.sha1`, Buffer.from(sha1));
    return this;
  }

  remove(path: string): this {
    this.files.delete(path);
    this.files.delete(`${path}.sha1`);
    return this;
  }

  /** The SHA-256 of an artifact, named as for `pathOf`. */
  sha256(artifact: string, build?: string): string {
    const bytes = this.files.get(pathOf(artifact, build));
    if (!bytes) throw new Error(`${artifact} is not published`);
    return hashOf(bytes);
  }

  /** Writes the files to a folder, and returns its `file:` address. */
  writeTo(folder: string): string {
    mkdirSync(folder, { recursive: true });
    for (const [path, bytes] of this.files) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), bytes);
    }
    return pathToFileURL(folder).href;
  }

  #list(id: string): this {
    const [group = '', name, version = ''] = id.split(':');
    const folder = `${group.replaceAll('.', '/')}/${name}`;
    const versions = [...(this.#versions.get(folder) ?? []), version];
    this.#versions.set(folder, new Set(versions));
    const versioning = [
      tag('latest', version),
      tag('release', versions.filter((one) => !one.endsWith('SNAPSHOT')).at(-1)),
      tag('versions', Array.from(new Set(versions), (one) => tag('version', one)).join('')),
    ];
    return this.#metadata(folder, coordinateTags(group, name), versioning);
  }

  #listBuild(id: string, build: string, classifiers: readonly string[]): void {
    const [group, name, version = ''] = id.split(':');
    const [timestamp, buildNumber] = build.split('-');
    const value = tag('value', version.replace('SNAPSHOT', build));
    const entry = (extension: string, classifier?: string) =>
      tag('snapshotVersion', tag('classifier', classifier) + tag('extension', extension) + value);
    this.#metadata(dirname(pathOf(id)), coordinateTags(group, name, version), [
      tag('snapshot', tag('timestamp', timestamp) + tag('buildNumber', buildNumber)),
      tag('snapshotVersions', [entry('pom'), entry('jar'), ...classifiers.map((one) => entry('jar', one))].join('')),
    ]);
  }

  #metadata(folder: string, coordinates: string, versioning: readonly string[]): this {
    const xml = tag('metadata', coordinates + tag('versioning', versioning.join('')));
    return this.file(`${folder}/maven-metadata.xml`, xml);
  }
}

const isList = (spec: ModuleSpec | readonly string[]): spec is readonly string[] => Array.isArray(spec);
