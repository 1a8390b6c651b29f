// Turns the settings of one sbt project, or of the whole build, into the manifest's.
import { isScala3 } from '../../../version/scala.ts';
import { isVersionScheme } from '../../../version/scheme.ts';
import { absoluteUrl } from '../../address.ts';
import { scopeOfConfiguration } from '../../configurations.ts';
import { SCOPES, type Scope } from '../../model.ts';
import { checkClassifier, formatNotation, parseNotation } from '../../notation.ts';
import { type Draft, type DraftSettings, giveUp } from '../draft.ts';
import { closedRange } from '../ranges.ts';
import type { Evaluator } from './evaluate.ts';
import {
  type Item,
  itemsOf,
  moduleOf,
  refuseValue,
  type SbtModule,
  type Setting,
  textOf,
  type Value,
  wordOf,
} from './values.ts';

/** Keys that only describe or publish the project. */
const WITHOUT_EFFECT =
  /^(?:name|moduleName|version|versionScheme|description|organization\w*|homepage|licenses|developers|scmInfo|startYear|publish\w*|pom\w+)$/;

export const isBuildWide = ({ value }: Item): boolean =>
  value.kind === 'setting' && value.axes.some((axis) => axis === 'ThisBuild' || axis === 'Global');

interface Target {
  readonly draft: Draft;
  readonly settings: DraftSettings;
  readonly scala: string | undefined;
}

function notationOf({ group, name, cross }: SbtModule, version: string, { scala }: Target, wildcards = true): string {
  const borrowed =
    scala &&
    (isScala3(scala) ? cross === 'for3Use2_13' && '2.13' : scala.startsWith('2.13.') && cross === 'for2_13Use3' && '3');
  const separator = cross === 'none' || borrowed || name === '*' ? ':' : ':'.repeat(cross === 'full' ? 3 : 2);
  const text = `${group}${separator}${name}${borrowed ? `_${borrowed}` : ''}${version && `:${closedRange(version)}`}`;
  return formatNotation(parseNotation(text, giveUp, { wildcards }));
}

const versionOf = (module: SbtModule) => module.version || giveUp('it has no version');

/** `compile->default;it,test` names the configurations compile, it and test. */
function scopesOf(configuration = 'compile'): Scope[] {
  const names = configuration.split(';').flatMap((mapping) => mapping.replace(/->.*/, '').split(','));
  const scopes = names.map((name) => scopeOfConfiguration(name.trim().replace(/^optional$/i, 'compile')));
  const known = SCOPES.filter((scope) => scopes.includes(scope));
  if (known.length === 0) giveUp(`the configuration ${configuration} has no counterpart in the manifest`);
  return known.filter((scope, index) => index === 0 || (scope === 'runtime' && known[0] === 'provided'));
}

function addDependency(value: Value, target: Target): void {
  const module = moduleOf(value);
  const { classifier, type, url, transitive, configuration } = module;
  if (/->\s*test\b/.test(configuration ?? '')) giveUp("it asks for another module's test configuration");
  if (url) absoluteUrl(url, '/', giveUp);
  const dependency = {
    module: notationOf(module, versionOf(module), target, false),
    classifier: classifier && checkClassifier(classifier, giveUp),
    exclude: module.exclusions.map((rule) => notationOf(rule, '', target)),
  };
  for (const scope of scopesOf(configuration))
    target.settings.dependencies.push({ ...dependency, scope, type, url, transitive });
}

function addOverride(value: Value, target: Target): void {
  const module = moduleOf(value);
  const prefix = `${notationOf(module, '', target)}:`;
  const others = target.settings.overrides.filter((override) => !override.startsWith(prefix));
  target.settings.overrides = [...others, notationOf(module, versionOf(module), target)];
}

function addScheme(value: Value, target: Target): void {
  const module = moduleOf(value);
  if (!isVersionScheme(module.version)) giveUp(`"${module.version}" is not a version scheme`);
  target.settings.versionSchemes.set(notationOf(module, '', target), versionOf(module));
}

const READERS = new Map<string, (value: Value, target: Target) => unknown>([
  ['libraryDependencies', addDependency],
  ['dependencyOverrides', addOverride],
  ['libraryDependencySchemes', addScheme],
  ['excludeDependencies', (value, target) => target.settings.exclude.push(notationOf(moduleOf(value), '', target))],
  ['javacOptions', (value, { settings }) => settings.javacOptions.push(textOf(value))],
  ['scalacOptions', (value, { settings }) => settings.scalacOptions.push(textOf(value))],
  [
    'resolvers',
    (value, { draft }) => {
      const { kind: _, ...repository } = value.kind === 'repository' ? value : refuseValue(value, 'a repository');
      draft.addRepository(repository);
    },
  ],
  [
    'evictionErrorLevel',
    (value, { settings }) => {
      settings.scalars.onConflict = wordOf(value) === 'Level.Error' ? undefined : 'warn';
    },
  ],
]);

const EMPTIED_BY_ASSIGNMENT = new Map<
  string,
  'dependencies' | 'overrides' | 'exclude' | 'javacOptions' | 'scalacOptions'
>([
  ['libraryDependencies', 'dependencies'],
  ['dependencyOverrides', 'overrides'],
  ['excludeDependencies', 'exclude'],
  ['javacOptions', 'javacOptions'],
  ['scalacOptions', 'scalacOptions'],
]);

function applySetting({ key, axes, operator, value, scope }: Setting, target: Target, evaluator: Evaluator): void {
  if (WITHOUT_EFFECT.test(key) || axes.includes('publish')) return;
  const read = READERS.get(key) ?? giveUp(`${key} has no counterpart in the manifest`);
  const narrower = axes.find((axis) => !/^(?:ThisBuild|Global|[Cc]ompile)$/.test(axis));
  if (narrower) giveUp(`it holds only for ${narrower}`);
  if (!/^[:+]/.test(operator)) giveUp(`${operator} changes what other settings gave`);
  const emptied = operator === ':=' && EMPTIED_BY_ASSIGNMENT.get(key);
  if (emptied) target.settings[emptied] = [];
  for (const item of itemsOf(evaluator.item(value, scope)))
    target.draft.attempt(item.place, () => read(item.value, target));
}

/** The manifest passes `--release` itself, and javac refuses it beside these. */
function takeJdk(settings: DraftSettings): void {
  const options = settings.javacOptions;
  for (const flag of ['-source', '--source', '-target', '--target', '--release']) {
    const index = options.indexOf(flag);
    if (index >= 0 && /^\d/.test(options[index + 1] ?? ''))
      settings.scalars.jdk = options.splice(index, 2)[1]?.replace(/^1\./, '');
  }
}

export const isScalaVersion = ({ value }: Item): boolean => value.kind === 'setting' && value.key === 'scalaVersion';

export function applySettings(
  items: readonly Item[],
  settings: DraftSettings,
  draft: Draft,
  evaluator: Evaluator,
): void {
  evaluator.scala = draft.top.scalars.scala;
  for (const { value, place } of items.filter(isScalaVersion)) {
    draft.attempt(place, () => {
      const scala = value.kind === 'setting' ? textOf(evaluator.item(value.value, value.scope).value) : undefined;
      if (settings === draft.top || scala !== draft.top.scalars.scala) settings.scalars.scala = scala;
    });
  }
  evaluator.scala = settings.scalars.scala ?? draft.top.scalars.scala;
  const target = { draft, settings, scala: evaluator.scala };
  for (const { value, place } of items.filter((item) => !isScalaVersion(item))) {
    draft.attempt(place, () =>
      applySetting(value.kind === 'setting' ? value : refuseValue(value, 'a setting'), target, evaluator),
    );
  }
  takeJdk(settings);
}
