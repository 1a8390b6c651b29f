import { delimiter, join } from 'node:path';
import semver from 'semver';
import { beforeAll, expect, test } from 'vitest';
import { installed, lockedPackages, npmSandbox, want } from '../../npm/project.ts';
import { npm, type StagedRecord, stagedTarball, stagePackages } from './staging.ts';

const PEERS = { react: '^18.2.0', 'react-dom': '^18.2.0', 'react-redux': '^9.1.0' };
const OLDER_PEERS = { react: '17.0.2', 'react-dom': '17.0.2' };
const BINARIES = { esbuild: '0.21.5' };
const LARGE = { express: '^4.19.0', eslint: '^8.57.0', glob: '^10.3.0' };
const BROWSER = { 'htmx.org': '^2.0.0' };

const records: StagedRecord[] = [];

beforeAll(async () => {
  for (const set of [PEERS, OLDER_PEERS, BINARIES, LARGE, BROWSER]) records.push(...(await stagePackages(set)));
  records.sort((a, b) => semver.compare(a.version, b.version));
});

/** All the sets are on one server, so that there are versions to choose from. */
async function realSandbox() {
  const { box, registry } = await npmSandbox();
  for (const record of records) registry.add(record, { integrity: record.integrity }, stagedTarball(record));
  return { box, server: registry.server };
}

test.for([
  ['peers', PEERS, 6],
  ['platform binaries', BINARIES, 2],
  ['over 100 packages', LARGE, 101],
] as const)('%s: the tree is that of npm, and is rebuilt offline', async ([, dependencies, atLeast]) => {
  const { box, server } = await realSandbox();
  const theirs = box.checkout('with-npm').write('package.json', JSON.stringify({ dependencies }));
  const settings = [`--registry=${server.url}`, `--cafile=${box.env.NODE_EXTRA_CA_CERTS}`, '--fetch-retries=0'];
  await npm(theirs.dir, ['install', ...settings, `--cache=${join(box.root, 'npm-cache')}`], box.env);
  const expected = installed(theirs);
  expect(Object.keys(expected).length).toBeGreaterThanOrEqual(atLeast);

  await want(box, dependencies).ok('update');
  expect(installed(box)).toEqual(expected);
  const { packages } = JSON.parse(theirs.read('package-lock.json'));
  const places = Object.entries(lockedPackages(box)).flatMap(([key, { at }]) => at ?? key.replace(/(.)@.*/, '$1'));
  expect(['', ...places.map((place) => `node_modules/${place}`)].sort()).toEqual(Object.keys(packages).sort());

  await server.stop();
  await box.remove('node_modules').remove('.resolve').ok('update --offline --locked');
  expect(installed(box)).toEqual(expected);
});

test.skipIf(process.platform === 'win32')('esbuild works without its install script', async () => {
  const { box } = await realSandbox();
  expect((await want(box, BINARIES).ok('update')).stderr).toContain('esbuild@0.21.5: postinstall');
  const compile = [box.path('node_modules/.bin/esbuild'), '--loader=ts'];
  expect((await box.exec(compile, { input: 'let a: number = 1' })).stdout).toBe('let a = 1;\n');
});

test('a Java program reads a packaged script from the classpath', async () => {
  const { box } = await realSandbox();
  const { lines } = await want(box, BROWSER, { webjars: true }).ok('classpath --format lines');
  box.write(
    'Read.java',
    `public class Read {
      public static void main(String[] args) throws Exception {
        var maven = new java.util.Properties();
        maven.load(ClassLoader.getSystemResourceAsStream("META-INF/maven/org.webjars.npm/htmx.org/pom.properties"));
        var script = "META-INF/resources/webjars/htmx.org/" + maven.get("version") + "/dist/htmx.min.js";
        ClassLoader.getSystemResourceAsStream(script).transferTo(System.out);
      }
    }`,
  );
  const { stdout } = await box.exec(['java', '-cp', lines.join(delimiter), 'Read.java']);
  expect(stdout).toBe(box.read('node_modules/htmx.org/dist/htmx.min.js'));
});
