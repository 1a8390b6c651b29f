import type { Artifact } from '../coordinates.ts';
import { DEFAULT_CONFIGURATION, followedScopes } from '../descriptor/configuration.ts';
import type { Dependency, Descriptor, Publication } from '../descriptor/model.ts';
import { parsePluginName } from '../descriptor/sbt-plugin.ts';
import { classifierOf, extensionOf } from '../descriptor/types.ts';

/** A file that a dependency stands for. */
export interface FileWish {
  readonly artifact: Artifact;
  readonly publication?: Publication;
  /** The module is whole without it. */
  readonly optional?: boolean;
  /** The extension to try if there is no such file. */
  readonly otherwise?: string;
}

/** Packagings known to name their file's extension. Most others are a plugin's word for a jar. */
const ARCHIVES = new Set('aar apk dll dylib ear exe jnilib klib nar rar so tar.gz war zip'.split(' '));
const NOT_CODE = new Set('src source sources doc javadoc pom ivy'.split(' '));

function publishedFiles(
  descriptor: Descriptor,
  publications: readonly Publication[],
  dependency: Dependency,
): FileWish[] {
  const { group, name, version } = descriptor;
  const followed = followedScopes(descriptor, dependency.configuration ?? DEFAULT_CONFIGURATION);
  const ownNames = [name, parsePluginName(name)?.stem];
  const chosen = publications.filter(
    ({ type, configurations }) => !NOT_CODE.has(type) && configurations.some((one) => one === '*' || followed.has(one)),
  );
  return chosen.map((publication) => {
    // An Ivy module can have several files that differ in name only. The lock tells them apart by classifier.
    const stem = chosen.length === 1 || ownNames.includes(publication.name) ? [] : [publication.name];
    const classifier = [...stem, publication.classifier].filter(Boolean).join('-');
    return { artifact: { group, name, version, classifier, extension: publication.extension }, publication };
  });
}

export function filesOf(descriptor: Descriptor, dependency: Dependency): FileWish[] {
  const { group, name, version, packaging, publications, relocation } = descriptor;
  if (relocation || dependency.type === 'pom') return [];
  const [classifier, extension] = [classifierOf(dependency), extensionOf(dependency.type)];
  const artifact = { group, name, version, classifier, extension };
  if (classifier || extension !== 'jar') {
    return [
      {
        artifact,
        publication: publications?.find((one) => one.classifier === classifier && one.extension === extension),
      },
    ];
  }
  if (publications) return publishedFiles(descriptor, publications, dependency);
  if (extensionOf(packaging) === 'jar') return [{ artifact }];
  // Some modules that call themselves `pom` have a jar all the same.
  if (packaging === 'pom') return [{ artifact, optional: true }];
  if (ARCHIVES.has(packaging))
    return [{ artifact: { ...artifact, extension: packaging } }, { artifact, optional: true }];
  return [{ artifact, otherwise: packaging }];
}
