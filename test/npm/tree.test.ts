import { expect, test } from 'vitest';
import { installed, lockedPackages, npmSandbox, want } from './project.ts';

test('ranges, tags, nesting, peers, aliases, scopes and overrides give the tree that npm builds', async () => {
  const { box, registry } = await npmSandbox(`
    lib@1.0.0
    lib@1.5.0
    lib@2.0.0
    old@1.0.0 -> lib@^1.0.0
    @ui/widget@1.0.0 -> peer view@^18.0.0, leaf@^1.0.0
    view@18.2.0
    view@19.0.0
    leaf@1.0.0
    leaf@2.0.0
    tool@1.0.0`);
  registry.package('tool@2.0.0-rc.1', { tag: 'next' });
  const dependencies = { lib: '^2.0.0', old: '1.x', '@ui/widget': '*', first: 'npm:lib@1.0.0' };
  await want(box, dependencies, { devDependencies: { tool: 'next' }, overrides: { leaf: '2.0.0' } }).ok('update');

  expect(installed(box)).toEqual({
    '@ui/widget': '@ui/widget@1.0.0',
    first: 'lib@1.0.0',
    leaf: 'leaf@2.0.0',
    lib: 'lib@2.0.0',
    old: 'old@1.0.0',
    'old/node_modules/lib': 'lib@1.5.0',
    tool: 'tool@2.0.0-rc.1',
    view: 'view@18.2.0',
  });
  const integrity = expect.stringMatching(/^sha512-/);
  expect(lockedPackages(box)).toMatchObject({
    'lib@1.0.0': { at: ['first'], integrity },
    'lib@1.5.0': { at: ['old/node_modules/lib'], integrity },
    'tool@2.0.0-rc.1': { use: ['dev'], tags: ['next'], integrity },
  });
  expect(box.lock()).not.toMatch(/https?:|127\.0\.0\.1/);

  const clone = box.checkout('clone', { ownStore: true });
  registry.server.clearLog();
  await clone.manifest(box.read('resolve.yaml')).write('resolve.lock', box.lock()).ok('update --locked');
  expect(installed(clone)).toEqual(installed(box));
  expect(registry.server.paths().filter((path) => !path.endsWith('.tgz'))).toEqual([]);
});

test('locked versions stay until the manifest or --upgrade moves them', async () => {
  const { box, registry } = await npmSandbox('a@1.0.0 -> deep@^1.0.0\n b@1.0.0\n deep@1.0.0');
  await want(box, { a: '^1.0.0', b: 'latest' }).ok('update');
  registry.publish('a@1.1.0 -> deep@^1.0.0\n b@2.0.0\n deep@1.1.0\n c@1.0.0 -> deep@^1.0.0');
  const versions = () => Object.keys(lockedPackages(box));

  await want(box, { a: '^1.0.0', b: 'latest', c: '^1.0.0' }).ok('update');
  expect(versions()).toEqual(['a@1.0.0', 'b@1.0.0', 'c@1.0.0', 'deep@1.0.0']);
  await box.ok('update --upgrade a');
  expect(versions()).toEqual(['a@1.1.0', 'b@1.0.0', 'c@1.0.0', 'deep@1.0.0']);
  await box.ok('update --upgrade');
  expect(Object.values(installed(box))).toEqual(['a@1.1.0', 'b@2.0.0', 'c@1.0.0', 'deep@1.1.0']);
  await want(box, {}).ok('update');
  expect([versions(), installed(box)]).toEqual([[], {}]);
});

test('peers that must move together do', async () => {
  const { box } = await npmSandbox(`
    view@17.0.0
    view@18.0.0
    dom@17.0.0 -> peer view@17.0.0
    dom@18.0.0 -> peer view@18.0.0`);
  await want(box, { view: '^17.0.0', dom: '^17.0.0' }).ok('update');
  const before = box.lock();

  const conflict = await want(box, { view: '^18.0.0', dom: '^17.0.0' }).run('update');
  expect(conflict.code).toBe(1);
  expect(conflict.stderr).toContain('view@17.0.0  wanted by npm → dom@17.0.0 (peer)');
  expect(conflict.stderr).toContain('overrides:');
  expect(box.lock()).toBe(before);

  await want(box, { view: '^18.0.0', dom: '^18.0.0' }).ok('update');
  expect(installed(box)).toEqual({ dom: 'dom@18.0.0', view: 'view@18.0.0' });
});

test("the lock has every platform's packages, and a machine fetches and installs its own", async () => {
  const { box, registry } = await npmSandbox(`
    tool@1.0.0 -> optional here@1.0.0, optional there@1.0.0, optional gone@1.0.0
    helper@1.0.0`);
  registry.package('here@1.0.0', { os: [process.platform], cpu: [process.arch] });
  registry.package('there@1.0.0', { os: [`!${process.platform}`], cpu: ['mips'], dependencies: { helper: '1.0.0' } });
  const { stderr } = await want(box, { tool: '1.0.0' }).ok('update');

  expect(stderr).toContain('gone, of tool@1.0.0');
  expect(lockedPackages(box)).toMatchObject({
    'helper@1.0.0': { use: ['optional'] },
    'there@1.0.0': { use: ['optional'], os: [`!${process.platform}`], cpu: ['mips'] },
    'tool@1.0.0': { without: ['gone'] },
  });
  expect(Object.keys(installed(box))).toEqual(['here', 'tool']);
  expect(registry.server.paths('there-1.0.0.tgz')).toEqual([]);

  const required = await want(box, { there: '1.0.0' }).run('update');
  expect(required.code).toBe(1);
  expect(required.stderr).toContain('there@1.0.0 is not made for');
});

test('bundled packages and shrinkwraps are honoured', async () => {
  const { box, registry } = await npmSandbox('pinned@1.0.0\n pinned@1.1.0');
  const inner = { 'node_modules/inner/package.json': '{"name": "inner", "version": "3.0.0"}' };
  registry.package('fat@1.0.0', { dependencies: { inner: '^3.0.0' }, bundleDependencies: ['inner'], files: inner });
  const shrinkwrap = { lockfileVersion: 3, packages: { '': {}, 'node_modules/pinned': { version: '1.0.0' } } };
  registry.package('wrapped@1.0.0', {
    dependencies: { pinned: '^1.0.0' },
    files: { 'npm-shrinkwrap.json': JSON.stringify(shrinkwrap) },
    record: { _hasShrinkwrap: true },
  });
  await want(box, { fat: '1.0.0', wrapped: '1.0.0' }).ok('update');
  expect(installed(box)).toEqual({
    fat: 'fat@1.0.0',
    'fat/node_modules/inner': 'inner@3.0.0',
    wrapped: 'wrapped@1.0.0',
    'wrapped/node_modules/pinned': 'pinned@1.0.0',
  });
  await box.remove('.resolve').ok('update --locked --offline');
});

test.for([
  [{ a: 'git+https://git.invalid/a.git' }, 2, 'is a git repository'],
  [{ a: 'file:../a' }, 2, 'is a directory'],
  [{ 'wants-git': '1.0.0' }, 1, /is a git repository.*wanted by npm → wants-git@1\.0\.0.*overrides/s],
  [{ 'wants-ghost': '1.0.0' }, 1, /ghost was not found.*wanted by npm → wants-ghost@1\.0\.0/s],
  [{ a: '^9.0.0' }, 1, /no version of the npm package a matches \^9\.0\.0.*newest versions: 1\.0\.0/s],
  [{ x: '1.0.0' }, 1, 'would nest without end'],
  [{ endless: '1.0.0' }, 1, 'keep displacing each other'],
] as const)('%j is refused with its cause', async ([dependencies, code, message]) => {
  const { box } = await npmSandbox(`
    a@1.0.0
    wants-git@1.0.0 -> a@git+https://git.invalid/a.git
    wants-ghost@1.0.0 -> ghost@^1.0.0
    x@1.0.0 -> y@1.0.0
    y@1.0.0 -> x@2.0.0
    x@2.0.0 -> y@2.0.0
    y@2.0.0 -> x@1.0.0
    endless@1.0.0 -> c@*, d@^1.0.0, peer e@^1.0.0
    c@2.0.0 -> d@1.0.0, e@*, peer f@1.0.0
    d@1.0.0 -> e@^2.0.0, peer f@^2.0.0
    d@1.1.0
    e@1.1.0 -> optional f@^1.0.0
    e@2.0.0
    f@1.0.0
    f@1.1.0
    f@2.0.0`);
  const result = await want(box, dependencies).run('update');
  expect(result.stderr).toMatch(message);
  expect(result.code).toBe(code);
  expect([box.exists('resolve.lock'), box.exists('node_modules')]).toEqual([false, false]);
});
