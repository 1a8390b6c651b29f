import { scopeOfConfiguration } from '../../configurations.ts';
import type { Scope } from '../../model.ts';
import { checkClassifier, formatNotation, isDynamic, parseNotation } from '../../notation.ts';
import { type Draft, type DraftDependency, type DraftSettings, giveUp } from '../draft.ts';
import { type Catalog, type Library, library } from './catalog.ts';
import { namedString, type Statement, stringsIn } from './script.ts';

type Options = Pick<DraftDependency, 'classifier' | 'exclude' | 'transitive'>;

export function addLibrary(settings: DraftSettings, one: Library, scope: Scope, options: Options = {}): void {
  settings.dependencies.push({ ...options, scope, module: one.module });
  if (one.strict) settings.overrides.push(one.module);
}

export function addBom(settings: DraftSettings, { module }: Library): void {
  const { version } = parseNotation(module, giveUp);
  if (!version || isDynamic(version)) giveUp('a BOM needs an exact version');
  settings.boms.push(module);
}

function optionsOf({ block }: Statement, draft: Draft): Options {
  const exclude: string[] = [];
  let transitive: false | undefined;
  for (const inner of block) {
    draft.attempt(inner, () => {
      const [group, name] = [namedString(inner.head, 'group'), namedString(inner.head, 'module')];
      if (/^(?:isT|t)ransitive\s*=\s*false$/.test(inner.head)) transitive = false;
      else if (inner.head.startsWith('exclude') && (group || name)) {
        exclude.push(formatNotation(parseNotation(`${group ?? '*'}:${name ?? '*'}`, giveUp, { wildcards: true })));
      } else if (!inner.head.startsWith('because')) giveUp('it has no counterpart in the manifest');
    });
  }
  return { exclude, transitive };
}

function writtenOut(text: string, statement: Statement): { library: Library; classifier: string | undefined } {
  if (text.includes('$')) giveUp('it is computed by the build script');
  const named = ['group', 'name', 'version', 'classifier'].map((key) => namedString(text, key));
  const only = /^["'][^"']*["']$/.test(text) ? stringsIn(text)[0]?.split(':') : undefined;
  const [group, name, version, classifier] = (named[0] ? named : only) ?? giveUp('it is computed by the build script');
  if (!version && /\bversion\b\s*[:=]/.test(text)) giveUp('it is computed by the build script');
  return {
    library: library(`${group}:${name ?? ''}`, version, statement),
    classifier: classifier && checkClassifier(classifier, giveUp),
  };
}

/** Reads one line of a `dependencies` block, and gives the libraries that it names. */
export function readDependency(
  statement: Statement,
  settings: DraftSettings,
  catalog: Catalog,
  draft: Draft,
): readonly Library[] {
  const [, configuration = '', call = ''] = /^(\w*)\s*(.*)$/s.exec(statement.head) ?? [];
  const scope = scopeOfConfiguration(configuration) ?? giveUp(`"${configuration}" has no counterpart in the manifest`);
  const unwrapped = call.replace(/^\((.*)\)$/s, '$1').trim();
  const [, wrapper, argument = unwrapped] = /^(platform|enforcedPlatform|project)\s*\((.*)\)$/s.exec(unwrapped) ?? [];
  if (wrapper === 'project') {
    const name = stringsIn(argument)[0]?.replace(/^:/, '').replaceAll(':', '/') ?? '';
    if (!draft.projects.has(name)) giveUp('the project that it names was not imported');
    if (scope !== 'compile') giveUp('a project can only depend on another in the compile scope');
    settings.dependsOn.push(name);
    return [];
  }

  const alias = /^libs\.([\w.]+)$/.exec(argument.trim())?.[1];
  const written = alias ? undefined : writtenOut(argument.trim(), statement);
  const libraries = written
    ? [written.library]
    : (catalog.accessors.get(alias ?? '') ?? giveUp(`libs.${alias} was not read`));
  const options = { ...optionsOf(statement, draft), classifier: written?.classifier };
  for (const one of libraries) {
    if (wrapper) addBom(settings, one);
    else addLibrary(settings, one, scope, options);
  }
  if (wrapper === 'enforcedPlatform')
    draft.omit(statement, 'it became an ordinary BOM, whose versions a direct dependency can raise');
  return libraries;
}
