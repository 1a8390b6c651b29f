import type { ModuleVersion } from '../coordinates.ts';
import type { Pin } from '../lockfile/model.ts';
import { type ManagementSection, managementKey, managementSection } from './management.ts';
import type { Dependency, ManagementLayer } from './model.ts';
import type { PomSection, RawPom } from './pom.ts';
import { activeProfiles, hasPlatformProfiles } from './profiles.ts';
import { declaredProperty, expanding, interpolateDependency, type Lookup, modelProperty } from './properties.ts';
import { type Dialect, systemOf } from './system.ts';

export interface LoadedPom {
  readonly pom: RawPom;
  readonly repository: string;
  /** The snapshot that was chosen, where it is one. */
  readonly pins: readonly Pin[];
}

/** A POM with its parents and profiles applied, and its imports still to be loaded. */
export interface InheritedPom {
  /** The POM itself, then its parents. */
  readonly lineage: readonly [LoadedPom, ...LoadedPom[]];
  /** Every section in force, the strongest first. */
  readonly sections: readonly PomSection[];
  readonly lookup: Lookup;
  readonly dependencies: readonly Dependency[];
  /** Layers, and BOMs whose layers come in at that place; the strongest first. */
  readonly management: readonly (ManagementLayer | ModuleVersion)[];
  readonly dependsOnPlatform: () => boolean;
}

interface Generation {
  readonly pom: RawPom;
  readonly profiles: readonly PomSection[];
}

/** A later entry replaces an earlier one of the same key, in its place. */
const lastOfEachKey = (dependencies: readonly Dependency[]) => [
  ...new Map(dependencies.map((dependency) => [managementKey(dependency), dependency])).values(),
];

function withoutKeysOf(stronger: readonly Dependency[], weaker: readonly Dependency[]): Dependency[] {
  const taken = new Set(stronger.map(managementKey));
  return weaker.filter((dependency) => !taken.has(managementKey(dependency)));
}

function inheritDependencies(generations: readonly Generation[], lookup: Lookup, { strategy }: Dialect): Dependency[] {
  const read = ({ dependencies }: PomSection) => dependencies.map((raw) => interpolateDependency(raw, lookup));
  const all: Dependency[] = [];
  for (const { pom, profiles } of generations) {
    const [own, ofProfiles] = [read(pom), profiles.flatMap(read)];
    if (strategy === 'nearest') all.push(...withoutKeysOf(all, lastOfEachKey([...own, ...ofProfiles])));
    else all.push(...ofProfiles, ...withoutKeysOf(ofProfiles, own));
  }
  return all;
}

function inheritManagement(generations: readonly Generation[], lookup: Lookup, { strategy }: Dialect) {
  const read = (sections: readonly PomSection[], values: Lookup) =>
    sections.filter(({ management }) => management.length > 0).map((one) => managementSection(one, values, strategy));
  const layers = (sections: readonly ManagementSection[]) => sections.map(({ layer }) => layer);
  const imports = (sections: readonly ManagementSection[]) => sections.flatMap((section) => section.imports);
  if (strategy === 'highest') {
    return generations.flatMap(({ pom, profiles }) => {
      // For sbt, `${project.version}` in a parent's table is the parent's version.
      const own: Lookup = (name) => {
        const value = modelProperty(pom, name);
        return value === undefined || value.includes('${') ? lookup(name) : value;
      };
      const sections = read([pom, ...profiles], own);
      return [...layers(sections), ...imports(sections)];
    });
  }
  const byGeneration = generations.map(({ pom, profiles }) => read([pom, ...profiles], lookup));
  const boms: Dependency[] = [];
  for (const sections of byGeneration) boms.push(...withoutKeysOf(boms, lastOfEachKey(imports(sections))));
  return [...byGeneration.flatMap((sections) => layers(sections).reverse()), ...boms];
}

export function inherit(lineage: InheritedPom['lineage'], dialect: Dialect): InheritedPom {
  const poms = lineage.map(({ pom }) => pom);
  const [{ pom }] = lineage;
  let sawPlatform = poms.some(hasPlatformProfiles);
  const platformProperty: Lookup = (name) => {
    if (!name.startsWith('os.detected.')) return undefined;
    sawPlatform = true;
    return systemOf(dialect.platform).properties.get(name);
  };

  const generations = poms.map((one, index): Generation => {
    // Maven activates profiles by system properties alone.
    const visible = dialect.strategy === 'highest' ? poms.slice(index) : [];
    const property: Lookup = (name) => platformProperty(name) ?? declaredProperty(visible, name);
    return { pom: one, profiles: activeProfiles(one, dialect, property) };
  });
  const sections = generations.flatMap((one) => [...one.profiles.toReversed(), one.pom]);

  const lookup = expanding((name) => {
    const [seeded, declared] = [modelProperty(pom, name), declaredProperty(sections, name)];
    // A declared `version` beats the model's for Maven, and for anyone where the model's is `${version}`.
    const declaredWins = (dialect.strategy === 'nearest' && !/^(project|pom)\./.test(name)) || seeded === `\${${name}}`;
    return platformProperty(name) ?? (declaredWins ? (declared ?? seeded) : (seeded ?? declared));
  });
  return {
    lineage,
    sections,
    lookup,
    dependencies: inheritDependencies(generations, lookup, dialect),
    management: inheritManagement(generations, lookup, dialect),
    dependsOnPlatform: () => sawPlatform,
  };
}
