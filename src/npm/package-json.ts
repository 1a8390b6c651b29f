import semver from 'semver';
import { distinct, type PackageId, type Restrictions, strongestHash } from './facts.ts';

export type Specs = Readonly<Record<string, string>>;
export type JsonObject = Readonly<Record<string, unknown>>;

/** What a `package.json` says that shapes the tree. It is plain data, whatever the publisher wrote. */
export interface PackageJson extends PackageId, Restrictions {
  readonly dependencies: Specs;
  readonly optionalDependencies: Specs;
  readonly peerDependencies: Specs;
  readonly acceptDependencies: Specs;
  readonly optionalPeers: readonly string[];
  readonly bundleDependencies: readonly string[];
  /** The range of Node versions that it runs on. */
  readonly node: string | undefined;
  readonly licence: string | undefined;
}

/** What a registry says of one version. */
export interface VersionRecord extends PackageJson {
  readonly tarball: string;
  /** Empty if the registry gives no checksum. */
  readonly integrity: string;
  readonly deprecated: boolean;
  readonly hasShrinkwrap: boolean;
}

/** What a registry says of all versions of a package. */
export interface Packument {
  readonly tags: Specs;
  readonly versions: readonly VersionRecord[];
}

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const objectOf = (value: unknown): JsonObject => (isObject(value) ? value : {});
export const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

const wordsOf = (value: unknown): string[] => [value].flat().map(textOf).filter(Boolean);

export function specsOf(value: unknown): Specs {
  const entries = Object.entries(objectOf(value));
  return Object.fromEntries(entries.flatMap(([name, spec]) => (typeof spec === 'string' ? [[name, spec]] : [])));
}

export function omit(specs: Specs, names: readonly string[]): Specs {
  return Object.fromEntries(Object.entries(specs).filter(([name]) => !names.includes(name)));
}

export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

export function readRestrictions({ os, cpu, libc }: JsonObject): Restrictions {
  const read = (value: unknown) => (wordsOf(value).join() === 'any' ? [] : distinct(wordsOf(value)));
  return { os: read(os), cpu: read(cpu), libc: read(libc) };
}

export function readPackageJson(json: JsonObject): PackageJson {
  const optionalDependencies = specsOf(json.optionalDependencies);
  const dependencies = specsOf(json.dependencies);
  const bundled = json.bundleDependencies ?? json.bundledDependencies;
  const peerOptions = objectOf(json.peerDependenciesMeta);
  return {
    name: textOf(json.name).trim(),
    version: semver.clean(textOf(json.version), { loose: true }) ?? '',
    dependencies: omit(dependencies, Object.keys(optionalDependencies)),
    optionalDependencies,
    peerDependencies: specsOf(json.peerDependencies),
    acceptDependencies: specsOf(json.acceptDependencies),
    optionalPeers: Object.keys(peerOptions).filter((name) => objectOf(peerOptions[name]).optional),
    bundleDependencies:
      bundled === true ? Object.keys(dependencies) : isObject(bundled) ? Object.keys(bundled) : wordsOf(bundled),
    ...readRestrictions(json),
    node: textOf(objectOf(json.engines).node) || undefined,
    licence: textOf(json.license) || textOf(objectOf(json.license).type) || undefined,
  };
}

/** Null for anything but the record of a version. */
export function readVersionRecord(json: unknown): VersionRecord | null {
  if (!isObject(json) || !isObject(json.dist)) return null;
  const { tarball, integrity, shasum } = json.dist;
  const sha1 = /^[0-9a-f]{40}$/i.test(textOf(shasum)) ? Buffer.from(textOf(shasum), 'hex').toString('base64') : '';
  const record = {
    ...readPackageJson(json),
    tarball: textOf(tarball),
    integrity: strongestHash(`${textOf(integrity)} sha1-${sha1}`),
    deprecated: Boolean(json.deprecated),
    hasShrinkwrap: json._hasShrinkwrap === true,
  };
  return record.version ? record : null;
}

/** Null for anything but a packument. One whose versions were all unpublished has a name and nothing else. */
export function readPackument(json: unknown): Packument | null {
  if (!isObject(json) || !(isObject(json.versions) || textOf(json.name))) return null;
  const versions = Object.values(objectOf(json.versions)).flatMap((version) => readVersionRecord(version) ?? []);
  return { tags: specsOf(json['dist-tags']), versions };
}
