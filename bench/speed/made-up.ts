// A repository of any size with the same texture: deep diamonds, version conflicts, exclusions, parents and BOMs.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { type PomSpec, pomXml } from '../../test/support/pom.ts';
import { write } from './files.ts';

const LAYERS = 10;
/** The modules of a family share a group, a parent and a BOM. */
const FAMILY_SIZE = 25;
const VERSIONS = ['1.0', '1.1'];
const EXTRA_EDGES = 3;
const EXCLUDING_SHARE = 0.25;

/** Numbers below a bound, which depend on nothing but `seed`. */
function seededDraw(seed: string): (bound: number) => number {
  let draws = 0;
  return (bound) => createHash('sha256').update(`${seed} ${draws++}`).digest().readUInt32BE() % bound;
}

/**
 * Writes `size` modules in two versions each. A module depends on the one straight below it and on three others of
 * the next layer. Its parent manages its own family through a BOM, and it imports the BOM of the family below.
 * Returns the top layer, which leads to all the rest.
 */
export function publishGraph(repository: string, size: number, seed: string): string[] {
  const draw = seededDraw(seed);
  const width = size / LAYERS;
  const familyOf = (index: number) => Math.floor(index / FAMILY_SIZE);
  const groupOf = (index: number) => `made.up${size}.f${familyOf(index)}`;
  const moduleAt = (index: number) => `${groupOf(index)}:m${index}`;
  const bomOf = (index: number, version: string) => `${groupOf(index)}:bom:${version}`;
  const anyVersion = () => VERSIONS[draw(VERSIONS.length)] ?? '';

  function publish(id: string, spec: PomSpec): void {
    const [group = '', name = '', version = ''] = id.split(':');
    const stem = join(repository, ...group.split('.'), name, version, `${name}-${version}`);
    write(`${stem}.pom`, pomXml(id, spec));
    if (spec.packaging !== 'pom') write(`${stem}.jar`, zipSync({ id: strToU8(id) }, { mtime: '2020-01-01' }));
  }

  function edgesOf(index: number): PomSpec {
    const next = (Math.floor(index / width) + 1) * width;
    if (next >= size) return {};
    const below = index + width;
    const targets = new Set([below, ...Array.from({ length: EXTRA_EDGES }, () => next + draw(width))]);
    const dependencies = [...targets].map((target) => {
      const version = familyOf(target) === familyOf(below) ? '' : `:${anyVersion()}`;
      // What is excluded is sure to be under the target. The edges straight down keep it in the graph.
      const excluded = target + width * (1 + draw(2));
      const excludes = target !== below && excluded < size && draw(100) < 100 * EXCLUDING_SHARE;
      return `${moduleAt(target)}${version}${excludes ? ` -${moduleAt(excluded)}` : ''}`;
    });
    return { dependencies, managed: [`${bomOf(below, anyVersion())} import`] };
  }

  for (let first = 0; first < size; first += FAMILY_SIZE) {
    const members = Array.from({ length: FAMILY_SIZE }, (_, offset) => first + offset);
    for (const version of VERSIONS) {
      const [bom, parent] = [bomOf(first, version), `${groupOf(first)}:parent:${version}`];
      publish(bom, { packaging: 'pom', managed: members.map((index) => `${moduleAt(index)}:${version}`) });
      publish(parent, { packaging: 'pom', managed: [`${bom} import`] });
      for (const index of members) publish(`${moduleAt(index)}:${version}`, { parent, ...edgesOf(index) });
    }
  }
  return Array.from({ length: width }, (_, index) => `${moduleAt(index)}:${anyVersion()}`);
}
