import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Sandbox } from '../support/index.ts';
import { npmSandbox, want } from './project.ts';

test('list, tree, why, diff and verify show npm packages', async () => {
  const { box } = await npmSandbox('app@1.0.0 -> lib@^1.0.0\n lib@1.0.0\n lib@2.0.0\n lib@2.1.0');
  await want(box, { app: '1.0.0', lib: '2.0.0' }).ok('update');
  box.write('before.lock', box.lock());
  expect((await want(box, { app: '1.0.0', lib: '2.1.0' }).ok('update')).stdout).toMatch(/npm lib.*2\.0\.0 → 2\.1\.0/);

  expect((await box.ok('list')).lines).toEqual([]);
  expect((await box.ok('list --npm')).lines).toEqual(['app@1.0.0', 'lib@1.0.0', 'lib@2.1.0']);
  expect((await box.ok('tree')).stdout).toContain('npm\n├── app@1.0.0\n│   └── lib@1.0.0\n└── lib@2.1.0\n');
  expect((await box.ok('why lib')).stdout).toContain(
    'lib@1.0.0 in node_modules/app/node_modules/lib\n  ^1.0.0  wanted by npm → app@1.0.0\n',
  );
  expect((await box.run('diff before.lock')).stdout).toMatch(/npm lib.*2\.0\.0 → 2\.1\.0/);

  await box.ok('verify');
  const stored = readdirSync(box.store, { recursive: true, encoding: 'utf8' });
  const tarball = join(box.store, stored.find((path) => path.endsWith('app-1.0.0.tgz')) ?? '');
  chmodSync(tarball, 0o644);
  writeFileSync(tarball, 'damaged');
  const { stdout, stderr } = await box.run('verify');
  expect(stdout + stderr).toContain('app-1.0.0.tgz');
  expect(readFileSync(tarball, 'utf8')).not.toBe('damaged');
});

/** Whether the command loads any file of the code that locks and installs npm packages. */
async function loadsNpmCode(box: Sandbox, command: string): Promise<boolean> {
  const log = JSON.stringify(box.path('loaded.json'));
  box.write(
    'spy.cjs',
    `process.on('exit', () => require('fs').writeFileSync(${log}, JSON.stringify(Object.keys(require.cache))))`,
  );
  await box.ok(command, { env: { NODE_OPTIONS: '--require ./spy.cjs' } });
  const files: string[] = JSON.parse(box.read('loaded.json'));
  expect(files.some((file) => file.endsWith('cli.cjs'))).toBe(true);
  return files.some(
    (file) => /arborist|pacote/.test(file) || readFileSync(file, 'utf8').includes('//#region src/npm/'),
  );
}

test('the npm code loads only for a project with an npm block', async () => {
  const { box } = await npmSandbox('a@1.0.0');
  box.repo.publish('g:lib:1');
  box.dependOn('g:lib:1');
  for (const command of ['update', 'tree', 'why lib', 'verify', 'goOffline']) {
    expect([command, await loadsNpmCode(box, command)]).toEqual([command, false]);
  }
  const other = want(box.checkout('other'), { a: '1.0.0' });
  expect(await loadsNpmCode(other, 'update')).toBe(true);
  expect(await loadsNpmCode(other, 'update')).toBe(false);
});
