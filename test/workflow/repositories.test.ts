import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { jarOf, pathOf, pomXml, Repository, type Sandbox, sandbox } from '../support/index.ts';

const jarsOf = async (box: Sandbox) => (await box.ok('classpath --format lines')).lines.map((path) => basename(path));

function ivyXml(name: string, dependencies = '', info = ''): string {
  return `<ivy-module version="2.0"><info organisation="o" module="${name}" ${info}/>
    <configurations><conf name="compile"/><conf name="runtime" extends="compile"/><conf name="test" extends="runtime"/></configurations>
    <publications><artifact name="${name}" type="jar" ext="jar" conf="compile"/><artifact name="${name}" type="src" ext="jar" conf="compile" e:classifier="sources"/></publications>
    <dependencies>${dependencies}</dependencies></ivy-module>`;
}

function publishIvy(repository: Repository, folder: string, name: string, ...rest: [string?, string?]): void {
  repository
    .file(`${folder}/ivys/ivy.xml`, ivyXml(name, ...rest))
    .file(`${folder}/jars/${name}.jar`, jarOf({ [folder]: '' }));
}

describe('an Ivy repository', () => {
  async function withIvy(dependencies: string, settings = '') {
    const box = await sandbox();
    const ivy = await box.serve();
    box.manifest(
      `{repositories: [central, {name: ivy, url: "${ivy.url}", layout: ivy${settings}}], dependencies: {compile: [${dependencies}]}}`,
    );
    return { box, ivy: ivy.repository };
  }

  test('maps configurations, excludes, lists its folders and leads back to Maven', async () => {
    const { box, ivy } = await withIvy('"o:app:1.+"');
    box.repo.publish('g:lib:1 -> g:kept:1, g:dropped:1\n g:kept:1\n g:alone:1 -> g:dropped:1');
    const dependencies = `
      <dependency org="g" name="lib" rev="1" conf="compile->default(compile)"><exclude org="g" module="dropped"/></dependency>
      <dependency org="g" name="alone" rev="1" conf="runtime->default" transitive="false"/>
      <dependency org="g" name="junit" rev="1" conf="test->default(compile)"/>`;
    publishIvy(ivy, 'o/app/1.2', 'app');
    publishIvy(ivy, 'o/app/1.10', 'app', dependencies);
    expect(await jarsOf(box)).toEqual(['app-1.10.jar', 'lib-1.jar', 'alone-1.jar', 'kept-1.jar']);
  });

  test('states a version scheme', async () => {
    const { box, ivy } = await withIvy('o:lib:1.0.0, g:user:1');
    box.repo.publish('g:user:1 -> o:lib:2.0.0');
    publishIvy(ivy, 'o/lib/2.0.0', 'lib', '', 'e:info.versionScheme="semver-spec"');
    expect(await box.run('update')).toMatchObject({ code: 1, stderr: expect.stringContaining('(semver-spec)') });
  });

  test('may have a pattern of its own', async () => {
    const { box, ivy } = await withIvy(
      'o:app:1',
      ', pattern: "[orgPath]/[module]/[artifact]-[revision](-[classifier]).[ext]"',
    );
    ivy.file('o/app/ivy-1.xml', ivyXml('app')).file('o/app/app-1.jar', jarOf({ a: '' }));
    expect(await jarsOf(box)).toEqual(['app-1.jar']);
  });

  test('has sbt plugins, as Maven repositories do under either of their names', async () => {
    const { box, ivy } = await withIvy('o:sbt-a_2.12_1.0:1');
    const plugin = 'e:scalaVersion="2.12" e:sbtVersion="1.0"';
    publishIvy(
      ivy,
      'o/sbt-a/scala_2.12/sbt_1.0/1',
      'sbt-a',
      `<dependency org="g" name="sbt-old" rev="1" conf="compile->default(compile)" ${plugin}/>`,
      plugin,
    );
    const attributes = ['organisation', 'g', 'module', 'sbt-new', 'e:scalaVersion', '2.12', 'e:sbtVersion', '1.0'];
    const properties = { extraDependencyAttributes: attributes.map((word) => `+${word}:#@#:`).join('') };
    box.repo
      .file('g/sbt-old_2.12_1.0/1/sbt-old-1.pom', pomXml('g:sbt-old:1', { dependencies: ['g:sbt-new:1'], properties }))
      .file('g/sbt-old_2.12_1.0/1/sbt-old-1.jar', jarOf({ old: '' }))
      .module('g:sbt-new_2.12_1.0:1');
    expect((await box.ok('list')).lines).toEqual([
      'g:sbt-new_2.12_1.0:1',
      'g:sbt-old_2.12_1.0:1',
      'o:sbt-a_2.12_1.0:1',
    ]);
  });
});

test('a repository with groups is the only source of those, and is asked for no others', async () => {
  const box = await sandbox();
  const corp = await box.serve();
  box.repo.publish('com.corp.x:lib:1\n com.corp:secret:1\n g:open:1');
  corp.repository.publish('com.corp.x:lib:1 -> g:open:1');
  const repositories = [{ name: 'corp', url: corp.url, groups: ['com.corp', 'com.corp.*'] }, 'central'];
  await box.manifest(JSON.stringify({ repositories, dependencies: { compile: ['com.corp.x:lib:1'] } })).ok('update');
  const stolen = await box
    .manifest(JSON.stringify({ repositories, dependencies: { compile: ['com.corp:secret:1'] } }))
    .run('update');
  expect([stolen.code, box.server.paths(/corp/), corp.paths(/open/)]).toEqual([1, [], []]);
});

test('a module stays with its repository when an earlier one gains it', async () => {
  const box = await sandbox();
  const second = await box.serve();
  second.repository.module('g:lib:1', { jar: { real: '' } });
  await box
    .manifest(`{repositories: [central, {name: second, url: "${second.url}"}], dependencies: {compile: [g:lib:1]}}`)
    .ok('update');
  box.repo.module('g:lib:1', { jar: { impostor: '' } });
  await box.remove(box.store).ok('update --locked');
  expect(await box.dependOn('g:lib:1').run('update')).toMatchObject({ code: 5 });
});

test('local repositories are used only when named, and the lock is called not portable', async () => {
  const box = await sandbox();
  const ivy = new Repository();
  publishIvy(ivy, 'o/mine/1', 'mine');
  ivy.writeTo(join(box.home, '.ivy2', 'local'));
  new Repository().publish('g:mine:1').writeTo(join(box.home, '.m2', 'repository'));
  expect((await box.dependOn('g:mine:1').run('update')).code).toBe(1);
  const { stderr } = await box
    .manifest('{repositories: [maven-local, ivy-local], dependencies: {compile: [g:mine:1, o:mine:1]}}')
    .ok('update');
  expect(stderr.match(/not portable/g)).toHaveLength(2);
  expect(box.lock()).not.toContain(basename(box.root));
});

describe('a direct url', () => {
  const direct = (url: string) => JSON.stringify({ dependencies: { compile: [{ module: 'x:driver:1', url }] } });

  test('needs no POM, must be HTTPS, and may change with its address', async () => {
    const box = await sandbox();
    box.repo.file('dl/driver-one.jar', jarOf({ one: '' })).file('dl/driver-two.jar', jarOf({ two: '' }));
    expect(await jarsOf(box.manifest(direct(`${box.server.url}/dl/driver-one.jar`)))).toEqual(['driver-one.jar']);
    const [second = ''] = (
      await box.manifest(direct(`${box.server.url}/dl/driver-two.jar`)).ok('classpath --format lines')
    ).lines;
    expect(readFileSync(second).includes('two')).toBe(true);
    const plain = await box.serve({ protocol: 'http' });
    const refused = await box.manifest(direct(`${plain.url}/driver.jar`)).run('update');
    expect([refused.code, refused.stderr.includes('allowInsecureProtocol'), plain.connections]).toEqual([5, true, 0]);
  });

  test('on this disk is not used once it has changed', async () => {
    const box = await sandbox();
    await box
      .write('lib/driver.jar', jarOf({ one: '' }))
      .manifest(direct('file:lib/driver.jar'))
      .ok('update');
    expect((await box.write('lib/driver.jar', jarOf({ other: '' })).run('classpath')).code).toBe(5);
    const [jar = ''] = (await box.ok('update --accept-checksum x:driver').then(() => box.ok('classpath'))).lines;
    expect(readFileSync(jar).includes('other')).toBe(true);
  });
});

test("Gradle's metadata leads to the JVM variant, and without it a hollow jar is a warning", async () => {
  const box = await sandbox();
  const xml = '<!-- do_not_remove: published-with-gradle-metadata -->';
  const variant = (platform: string, more: object) => ({
    attributes: { 'org.gradle.usage': 'java-runtime', 'org.jetbrains.kotlin.platform.type': platform },
    ...more,
  });
  const at = (module: string) => ({ 'available-at': { group: 'g', module, version: '5' } });
  const own = {
    files: [{ url: 'http-jvm-5.jar' }],
    dependencies: [{ group: 'g', module: 'io', version: { requires: '3' } }],
  };
  box.repo
    .module('g:http:5', { xml })
    .file(
      pathOf('g:http:5@module'),
      JSON.stringify({ variants: [variant('androidJvm', at('http-android')), variant('jvm', at('http-jvm'))] }),
    )
    .module('g:http-jvm:5', { xml, jar: { 'Client.class': '' } })
    .file(pathOf('g:http-jvm:5@module'), JSON.stringify({ variants: [variant('jvm', own)] }))
    .module('g:starter:1', { xml, dependencies: ['g:io:3'] })
    .publish('g:io:3');
  const { stderr } = await box.dependOn('g:http:5', 'g:starter:1').ok('update');
  expect(stderr.match(/warning: .*/g)).toEqual([
    'warning: the jar of g:http:5 holds no classes; its code for the JVM is in g:http-jvm',
  ]);
  box.remove(box.store).repo.remove(pathOf('g:http-jvm:5@pom'));
  expect(await jarsOf(box.manifest('{gradleMetadata: true, dependencies: {compile: [g:http:5]}}'))).toEqual([
    'http-jvm-5.jar',
    'io-3.jar',
  ]);
});
