import { type Artifact, formatModuleVersion, type ModuleVersion } from '../coordinates.ts';
import { type MavenMetadata, parseMavenMetadata } from '../descriptor/listing.ts';
import { found, type Outcome } from '../descriptor/outcome.ts';
import type { Repository } from '../manifest/model.ts';
import type { Fetcher } from '../store/model.ts';
import { readDocument } from './documents.ts';
import { locationIn, metadataPath } from './layout.ts';

/** The list of a snapshot's builds. A repository that keeps just one, under its plain name, has none. */
export async function readBuilds(
  fetcher: Fetcher,
  repository: Repository,
  id: ModuleVersion,
): Promise<Outcome<MavenMetadata | undefined>> {
  if (repository.layout !== 'maven' || repository.local) return found(undefined);
  const location = locationIn(repository, metadataPath(repository, id, id.version));
  const builds = await readDocument(fetcher, id, { ...location, parse: parseMavenMetadata, changing: true });
  return builds.kind === 'absent' ? found(undefined) : builds;
}

function listedStamp(
  { snapshotFiles, build }: MavenMetadata,
  classifier: string,
  extension: string,
): string | undefined {
  const files = snapshotFiles.filter((file) => file.classifier === classifier && file.extension === extension);
  return (files.find(({ version }) => build && version.endsWith(build)) ?? files[0])?.version;
}

/** What the newest build's POM has in its name in place of the version. */
export function newestStamp(builds: MavenMetadata | undefined, version: string): string {
  if (!builds) return version;
  const fromNumbers = builds.build ? version.replace(/SNAPSHOT$/, builds.build) : version;
  return listedStamp(builds, '', 'jar') ?? listedStamp(builds, '', 'pom') ?? fromNumbers;
}

/** A classified file can be left over from an earlier build than the POM. */
export const fileStamp = (builds: MavenMetadata, { classifier, extension }: Artifact): string | undefined =>
  listedStamp(builds, classifier, extension);

export const filePinKey = (artifact: Artifact): string =>
  `${formatModuleVersion(artifact)}:${artifact.classifier}@${artifact.extension}`;
