/** `group:name[:version[:classifier]][@type]`, then any of: a scope, `optional`, and `-group:name` to exclude. */
export type DependencyLine = string;

export interface PomSpec {
  readonly dependencies?: readonly DependencyLine[];
  /** `dependencyManagement`. The scope `import` implies the type `pom`. */
  readonly managed?: readonly DependencyLine[];
  /** `group:name:version` */
  readonly parent?: string;
  readonly packaging?: string;
  readonly properties?: Readonly<Record<string, string>>;
  /** Goes inside `<project>` as it is. */
  readonly xml?: string;
}

export const tag = (name: string, content: string | undefined): string =>
  content ? `<${name}>${content}</${name}>` : '';

export const coordinateTags = (group?: string, name?: string, version?: string): string =>
  tag('groupId', group) + tag('artifactId', name) + tag('version', version);

function dependencyXml(line: DependencyLine): string {
  const [id = '', ...words] = line.trim().split(/\s+/);
  const [coordinate = '', type] = id.split('@');
  const [group, name, version, classifier] = coordinate.split(':');
  const scope = words.find((word) => word !== 'optional' && !word.startsWith('-'));
  const exclusions = words
    .filter((word) => word.startsWith('-'))
    .map((word) => tag('exclusion', coordinateTags(...word.slice(1).split(':'))));
  const parts = [
    coordinateTags(group, name, version),
    tag('classifier', classifier),
    tag('type', type ?? (scope === 'import' ? 'pom' : undefined)),
    tag('scope', scope),
    tag('optional', words.includes('optional') ? 'true' : undefined),
    tag('exclusions', exclusions.join('')),
  ];
  return tag('dependency', parts.join(''));
}

const dependenciesXml = (lines: readonly DependencyLine[] = []) =>
  tag('dependencies', lines.map(dependencyXml).join('\n'));

/** The POM of `group:name:version`. */
export function pomXml(id: string, spec: PomSpec = {}): string {
  const properties = Object.entries(spec.properties ?? {}).map(([key, value]) => `<${key}>${value}</${key}>`);
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<project>',
    tag('modelVersion', '4.0.0'),
    tag('parent', spec.parent && coordinateTags(...spec.parent.split(':'))),
    coordinateTags(...id.split(':')),
    tag('packaging', spec.packaging),
    tag('properties', properties.join('')),
    tag('dependencyManagement', dependenciesXml(spec.managed)),
    dependenciesXml(spec.dependencies),
    spec.xml,
    '</project>',
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}
