import { expect, test } from 'vitest';
import { installed, lockedPackages, npmSandbox, want } from './project.ts';
import { tarballPath } from './registry.ts';

const lineOf = (lock: string, key: string) => lock.split('\n').find((line) => line.includes(`- ${key}:`)) ?? '';

test('a wrong npm section fails under --locked, and is mended without it', async () => {
  const { box } = await npmSandbox('app@1.0.0 -> lib@^1.0.0\n lib@1.0.0\n lib@2.0.0\n extra@1.0.0');
  await want(box, { lib: '2.0.0', extra: '1.0.0' }).ok('update');
  const other = box.lock();
  await want(box, { app: '1.0.0' }).ok('update');
  const right = box.lock();
  const lib = lineOf(right, 'lib@1.0.0');
  const wrongLocks = {
    missing: right.replace(`\n${lib}\n`, ''),
    superfluous: right.replace(lib, `${lineOf(other, 'extra@1.0.0')}\n\n${lib}`),
    'out of range': right.replace(lib, lineOf(other, 'lib@2.0.0')),
    'wrongly marked': right.replace(lib, lib.replace('{', '{use: [dev], ')),
    "another package's checksum": right.replace(lib, lineOf(other, 'extra@1.0.0').replace('extra', 'lib')),
  };
  for (const [what, lock] of Object.entries(wrongLocks)) {
    const { code } = await box.write('resolve.lock', lock).run('update --locked');
    expect([what, code, box.lock()]).toEqual([what, 3, lock]);
  }
  await box.write('resolve.lock', wrongLocks['out of range']).ok('update');
  expect(box.lock()).toBe(right);
});

test('two branches that hoisted different versions heal, and keep what they locked', async () => {
  const { box, registry } = await npmSandbox('a@1.0.0 -> lib@^1.0.0\n b@1.0.0 -> lib@^2.0.0\n lib@1.0.0\n lib@2.0.0');
  await want(box, { a: '^1.0.0' }).ok('update');
  box.write('ours', box.lock()).remove('resolve.lock');
  await want(box, { b: '^1.0.0' }).ok('update');
  registry.publish('a@1.1.0\n b@1.1.0\n lib@1.1.0\n lib@2.1.0');
  await box.write('base', '').exec('git merge-file resolve.lock base ours');
  expect(box.lock()).toContain('<<<<<<<');

  await want(box, { a: '^1.0.0', b: '^1.0.0' }).ok('update');
  expect(installed(box)).toEqual({ a: 'a@1.0.0', b: 'b@1.0.0', 'b/node_modules/lib': 'lib@2.0.0', lib: 'lib@1.0.0' });
  await box.remove('.resolve').ok('update --locked');
});

test("a tarball's own dependencies count, where the registry gives others", async () => {
  const { box, registry } = await npmSandbox('real@1.0.0\n claimed@1.0.0');
  registry.package('app@1.0.0', { dependencies: { real: '1.0.0' }, record: { dependencies: { claimed: '1.0.0' } } });
  await want(box, { app: '1.0.0' }).ok('update');
  expect(Object.keys(lockedPackages(box))).toEqual(['app@1.0.0', 'real@1.0.0']);
});

test('a republished tarball is exit 5 until it is accepted', async () => {
  const { box, registry } = await npmSandbox('a@1.0.0');
  await want(box, { a: '1.0.0' }).ok('update');
  registry.package('a@1.0.0', { files: { 'index.js': 'changed' } });
  const clone = want(box.checkout('clone', { ownStore: true }), { a: '1.0.0' }).write('resolve.lock', box.lock());

  for (const command of ['update', 'update --upgrade']) {
    const { code, stderr } = await clone.run(command);
    expect([code, clone.exists('node_modules'), clone.lock()]).toEqual([5, false, box.lock()]);
    expect(stderr).toContain('resolve update --accept-checksum a');
  }
  await clone.ok('update --accept-checksum a');
  expect(clone.read('node_modules/a/index.js')).toBe('changed');
});

test('a tarball that is not what the registry announces is exit 5', async () => {
  const { box, registry } = await npmSandbox('a@1.0.0\n b@1.0.0');
  registry.server.on('a-1.0.0.tgz', { body: registry.server.repository.files.get(tarballPath('b@1.0.0')) });
  expect((await want(box, { a: '1.0.0' }).run('update')).code).toBe(5);
  expect(box.exists('resolve.lock')).toBe(false);
});
