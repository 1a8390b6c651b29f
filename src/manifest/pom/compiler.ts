import type { Lookup } from '../../descriptor/properties.ts';
import { interpolate } from '../../descriptor/properties.ts';
import { childOf, childrenOf, textOf, type XmlElement } from '../../descriptor/xml.ts';
import { DEFAULTS } from '../layer.ts';
import type { Project } from '../model.ts';
import type { PomFile } from './file.ts';

export const COMPILER_PLUGIN = 'maven-compiler-plugin';

export const pluginsIn = (holder: XmlElement | undefined): XmlElement[] =>
  childrenOf(childOf(holder, 'plugins'), 'plugin');

function configurations(lineage: readonly PomFile[]): (XmlElement | undefined)[] {
  const builds = lineage.map(({ xml }) => childOf(xml, 'build'));
  return [...builds, ...builds.map((build) => childOf(build, 'pluginManagement'))]
    .flatMap(pluginsIn)
    .filter((plugin) => textOf(plugin, 'artifactId') === COMPILER_PLUGIN)
    .map((plugin) => childOf(plugin, 'configuration'));
}

/**
 * Maven activates profiles by the JDK that runs it, which is often newer than the release that it builds for.
 * So `jdk` is the default unless the POM needs more, and an older release goes to the compiler alone.
 */
export function compilerSettings(lineage: readonly PomFile[], lookup: Lookup): Pick<Project, 'jdk' | 'javacOptions'> {
  const configured = configurations(lineage);
  const setting = (name: string) =>
    interpolate(configured.map((one) => textOf(one, name)).find(Boolean) ?? `\${maven.compiler.${name}}`, lookup);
  const releases = ['release', 'target', 'source'].map((name) => /^(?:1\.)?([1-9]\d*)$/.exec(setting(name))?.[1]);
  const release = releases.find(Boolean) ?? DEFAULTS.jdk;
  const isOlder = Number(release) < Number(DEFAULTS.jdk);
  return {
    jdk: isOlder ? DEFAULTS.jdk : release,
    javacOptions: [
      ...(isOlder ? ['--release', release] : []),
      ...(setting('parameters') === 'true' ? ['-parameters'] : []),
    ],
  };
}
