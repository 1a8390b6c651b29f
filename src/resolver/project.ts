import { DEFAULT_CONFIGURATION, followedDependencies } from '../descriptor/configuration.ts';
import { managedEntry, managementKey } from '../descriptor/management.ts';
import { type Descriptor, plainDependency, plainDescriptor } from '../descriptor/model.ts';
import type { Failure } from '../descriptor/outcome.ts';
import { CLASSPATH_SCOPES, type ClasspathName, type Project, SCOPES, type Scope } from '../manifest/model.ts';
import { entryOf } from '../memo.ts';
import { PLATFORMS, type Platform } from '../platform.ts';
import { connect, type Graph, newNode } from './graph.ts';
import { resolveHighest } from './highest/resolve.ts';
import type { DescriptorSource, Job } from './job.ts';
import { resolveNearest } from './nearest/resolve.ts';
import { FROM_PROJECT, jobFor, projectId, type Setting, withUpstream } from './project-job.ts';

export type Classpaths = Readonly<Record<ClasspathName, Graph>>;

export interface ProjectGraphs {
  /** Platforms on which the project reads alike share one. */
  readonly variants: readonly { readonly platforms: readonly Platform[]; readonly classpaths: Classpaths }[];
  /** Whether it would come out the same on any platform, those that the manifest leaves out included. */
  readonly portable: boolean;
}

/** A graph that holds nothing but the BOM that could not be had. */
function failedGraph(project: Project, failure: Failure): Graph {
  const root = newNode(plainDescriptor(projectId(project), FROM_PROJECT), 'project');
  const bom = newNode(plainDescriptor(failure.id, ''), 'only', failure);
  connect({
    from: root,
    to: bom,
    dependency: { ...plainDependency(failure.id), type: 'pom' },
    wanted: failure.id.version,
  });
  return { root, nodes: [bom], excluded: [], pins: [] };
}

async function resolveOn(project: Project, setting: Setting, observe: (job: Job) => Job): Promise<Classpaths> {
  if (project.strategy === 'nearest') {
    const job = await jobFor(project, SCOPES, setting);
    if (job.kind === 'found') return resolveNearest(observe(job.value));
    const graph = failedGraph(project, job);
    return { compile: graph, runtime: graph, test: graph };
  }
  const upstream = withUpstream(project, setting.projects).slice(1);
  const isUsed = (scope: Scope) =>
    (scope === 'runtime' ? [project, ...upstream] : [project]).some((one) =>
      one.dependencies.some((dependency) => dependency.scope === scope),
    );
  // Classpaths that differ only by scopes that hold nothing are one and the same graph.
  const graphs = new Map<string, Promise<Graph>>();
  const graphOf = (classpath: ClasspathName) =>
    entryOf(graphs, CLASSPATH_SCOPES[classpath].filter(isUsed).join(), async () => {
      const job = await jobFor(project, CLASSPATH_SCOPES[classpath], setting);
      return job.kind === 'found' ? resolveHighest(observe(job.value)) : failedGraph(project, job);
    });
  const [compile, runtime, test] = await Promise.all([graphOf('compile'), graphOf('runtime'), graphOf('test')]);
  return { compile, runtime, test };
}

/** Whether two readings of one descriptor agree on all that the resolution of `keys` looks at. */
function readAlike(a: Descriptor, b: Descriptor, keys: ReadonlySet<string>): boolean {
  const essence = (one: Descriptor) => [followedDependencies(one, DEFAULT_CONFIGURATION), one.packaging, one.pins];
  const [mine, theirs] = [new Set(a.management), new Set(b.management)];
  const differing = [
    ...a.management.filter((layer) => !theirs.has(layer)),
    ...b.management.filter((layer) => !mine.has(layer)),
  ];
  const touched = [...keys].filter((key) => differing.some((layer) => layer.has(key)));
  const entries = ({ management }: Descriptor) => touched.map((key) => managedEntry(management, key, 'highest'));
  return JSON.stringify([essence(a), entries(a)]) === JSON.stringify([essence(b), entries(b)]);
}

/**
 * A project's classpaths on each platform. The first platform is resolved; another is resolved again only if some
 * descriptor that went into the first really reads differently there. Otherwise the two share one result.
 */
export async function resolveProject(
  project: Project,
  platforms: readonly Platform[],
  settingOn: (platform: Platform) => Setting,
): Promise<ProjectGraphs> {
  const [first, ...others] = platforms;
  if (!first) return { variants: [], portable: false };
  const read = new Set<Descriptor>();
  const recording = ({ source, ...job }: Job): Job => {
    read.add(job.root);
    const describe: DescriptorSource['describe'] = async (id) => {
      const outcome = await source.describe(id);
      if (outcome.kind === 'found') read.add(outcome.value);
      return outcome;
    };
    return { ...job, source: { ...source, describe } };
  };
  const base = await resolveOn(project, settingOn(first), recording);

  const varying = [...read].filter(({ dependsOnPlatform }) => dependsOnPlatform);
  const keys = new Set(
    varying.length > 0 ? [...read].flatMap(({ dependencies }) => dependencies.map(managementKey)) : [],
  );
  async function isAlikeOn(platform: Platform): Promise<boolean> {
    const { source } = settingOn(platform);
    for (const descriptor of varying) {
      const there = descriptor.repository === FROM_PROJECT ? undefined : await source.describe(descriptor);
      if (there?.kind !== 'found' || !readAlike(descriptor, there.value, keys)) return false;
    }
    return true;
  }
  const alike = await Promise.all(others.map(isAlikeOn));
  const ownVariants = others
    .filter((_, place) => !alike[place])
    .map(async (platform) => ({
      platforms: [platform],
      classpaths: await resolveOn(project, settingOn(platform), (job) => job),
    }));
  const shared = { platforms: [first, ...others.filter((_, place) => alike[place])], classpaths: base };
  const variants = [shared, ...(await Promise.all(ownVariants))];
  const uncovered = PLATFORMS.filter((platform) => !platforms.includes(platform));
  return { variants, portable: variants.length === 1 && (await Promise.all(uncovered.map(isAlikeOn))).every(Boolean) };
}
