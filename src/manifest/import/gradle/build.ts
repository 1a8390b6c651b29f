import { posix } from 'node:path';
import { isProjectName } from '../../projects.ts';
import { type BuildFiles, Draft, type DraftSettings, emptySettings, giveUp, type Place, readSource } from '../draft.ts';
import { type Catalog, type Library, readCatalog } from './catalog.ts';
import { addBom, addLibrary, readDependency } from './dependencies.ts';
import { namedString, parseScript, type Statement, stringsIn } from './script.ts';

export const CATALOG_FILES = ['gradle/libs.versions.toml', 'libs.versions.toml'];

const NO_CATALOG: Catalog = { accessors: new Map(), libraries: [] };
const BOM_NAME = /^[^:]+:(?:[^:]*[-_.])?(?:bom|dependencies)(?:_[\d.]+)?:/;
/** Blocks and calls that can change a classpath in ways that are not read. */
const STEERS_RESOLUTION = /^(?:configurations|dependencyManagement|dependencies\b|apply\b.*\bfrom)/;

/** Reads a version catalog. A catalog has no scopes, so those come from the build scripts that use it. */
export function importGradle(files: BuildFiles): Draft {
  const draft = new Draft();
  draft.top.scalars.gradleMetadata = 'true';
  const [source] = CATALOG_FILES.flatMap((file) => readSource(files, file) ?? []);
  const catalog = source ? readCatalog(source, draft) : NO_CATALOG;
  const script = (folder: string, stem: string) =>
    [`${stem}.gradle.kts`, `${stem}.gradle`]
      .flatMap((name) => readSource(files, posix.join(folder, name)) ?? [])
      .flatMap(parseScript);

  const used = new Map<Library, Place>();
  function read(statements: readonly Statement[], settings: DraftSettings | undefined): void {
    for (const statement of statements) {
      const { head, block } = statement;
      const jdk = /(?:JavaLanguageVersion\.of|jvmToolchain|Compatibility\s*=|options\.release)\D*(?:1[._])?(\d+)/.exec(
        head,
      )?.[1];
      if (jdk) (settings ?? draft.top).scalars.jdk = jdk;
      else if (head === 'repositories')
        for (const inner of block) draft.attempt(inner, () => readRepository(inner, draft));
      else if (head === 'dependencies') {
        for (const inner of block) {
          draft.attempt(inner, () => {
            const target = settings ?? giveUp('it belongs to the root project, and a build with projects has none');
            for (const one of readDependency(inner, target, catalog, draft)) used.set(one, inner);
          });
        }
      } else if (head === 'plugins')
        for (const inner of block.filter(isForeignPlugin)) draft.omit(inner, 'Gradle plugins are not imported');
      else if (STEERS_RESOLUTION.test(head)) draft.omit(statement, 'it has no counterpart in the manifest');
      else if (/^(?:allprojects|subprojects)$/.test(head)) read(block, draft.top);
      else if (/^(?:java|kotlin|toolchain|dependencyResolutionManagement)$/.test(head)) read(block, settings);
      else if (head !== 'buildscript' && hasDependencies(statement))
        draft.omit(statement, 'its dependencies are computed by the build script');
    }
  }

  const settingsScript = script('.', 'settings');
  for (const statement of settingsScript) {
    if (/projectDir|^includeBuild/.test(statement.head))
      draft.omit(statement, 'a project is always in the folder of its name');
    if (!/^include\b/.test(statement.head)) continue;
    const names = stringsIn(statement.head).map((path) => path.replace(/^:/, '').replaceAll(':', '/'));
    if (names.length === 0 || !names.every(isProjectName))
      draft.omit(statement, 'its folder cannot be the name of a project');
    for (const name of names.filter(isProjectName)) draft.projects.set(name, emptySettings());
  }
  read(settingsScript, draft.top);
  read(script('.', 'build'), draft.projects.size > 0 ? undefined : draft.top);
  for (const [name, settings] of draft.projects) read(script(name, 'build'), settings);

  const unused = catalog.libraries.filter((one) => !used.has(one));
  if (unused.length === catalog.libraries.length) takeAll(catalog, draft);
  else for (const { place } of unused) draft.omit(place, 'no dependency that was read uses it');
  dropUnmanaged([...used, ...unused.map((one) => [one, one.place] as const)], draft);
  return draft;
}

const isForeignPlugin = ({ head }: Statement) =>
  !/^(?:id\W+)?`?(?:java(?:-library)?|application|scala|maven-publish)\W*$/.test(head);

const hasDependencies = ({ block }: Statement): boolean =>
  block.some((inner) => inner.head === 'dependencies' || hasDependencies(inner));

function readRepository({ head, block }: Statement, draft: Draft): void {
  const known = { 'mavenCentral()': 'central', 'mavenLocal()': 'maven-local' }[head];
  const text = [head, ...block.map((inner) => inner.head)].join('\n');
  const url = stringsIn(text).find((value) => /^(?:https?|file):[^$]*$/.test(value));
  if (typeof known === 'string') draft.addRepository({ name: known });
  else if (/^maven\b/.test(head) && url) {
    const allowInsecureProtocol = /allowInsecureProtocol\W+true/i.test(text) || undefined;
    draft.addRepository({
      name: namedString(text, 'name') ?? (URL.parse(url)?.hostname || 'files'),
      url,
      allowInsecureProtocol,
    });
    for (const inner of block.filter((one) => one.block.length > 0))
      draft.omit(inner, 'only the address of a repository is imported');
  } else giveUp('its address is not written out: add it under "repositories"');
}

/** With no script to say more, the whole catalog is wanted for compiling. */
function takeAll({ libraries }: Catalog, draft: Draft): void {
  for (const one of libraries) {
    draft.attempt(one.place, () =>
      BOM_NAME.test(one.module) ? addBom(draft.top, one) : addLibrary(draft.top, one, 'compile'),
    );
  }
  const [first] = libraries;
  if (first)
    draft.omit(
      first.place,
      'a catalog has no scopes, so every library is under compile: move those that are for tests',
    );
}

/** A plugin or a sibling module's metadata may have supplied these versions. Here only a BOM can. */
function dropUnmanaged(libraries: readonly (readonly [Library, Place])[], draft: Draft): void {
  for (const settings of [draft.top, ...draft.projects.values()]) {
    if (draft.top.boms.length + settings.boms.length > 0) continue;
    for (const [{ module, hasVersion }, place] of libraries) {
      if (hasVersion || !settings.dependencies.some((one) => one.module === module)) continue;
      settings.dependencies = settings.dependencies.filter((one) => one.module !== module);
      draft.omit(place, 'it has no version, and there is no BOM to give it one');
    }
  }
}
