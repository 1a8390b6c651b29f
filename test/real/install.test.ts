import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import spawn from 'cross-spawn';
import { expect, test } from 'vitest';
import { initGit } from '../support/git.ts';
import { type Sandbox, sandbox } from '../support/index.ts';

const TOP = join(import.meta.dirname, '..', '..');

/** npm runs with this user's own settings, since it needs their registry. */
function npm(cwd: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawn.sync('npm', args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout.trim();
}

/** The working tree as a repository with nothing built or installed. */
async function freshClone(box: Sandbox): Promise<Sandbox> {
  const clone = box.checkout('clone');
  const files = execFileSync('git', ['ls-files', '-z'], { cwd: TOP, encoding: 'utf8' }).split('\0').filter(Boolean);
  for (const file of files) cpSync(join(TOP, file), clone.path(file));
  await initGit(clone);
  return clone;
}

async function expectMainJob(box: Sandbox, prefix: string): Promise<void> {
  cpSync(join(TOP, 'fixtures'), box.root, { recursive: true });
  const bin = join(prefix, 'node_modules', 'resolve-jvm', 'bin', 'resolve.cjs');
  const run = await box.exec([process.execPath, bin, 'run', 'com.example.app.Main', 'you'], { cwd: '../example' });
  expect(run).toMatchObject({ code: 0, stdout: expect.stringContaining('* Hello, You! *') });
  expect(npm(prefix, 'exec', '--no', '--', 'resolve', '--version')).toMatch(/^\d+\.\d+\.\d+$/);
}

test('a fresh clone starts, and its package works elsewhere, types included', async () => {
  const box = await sandbox();
  const clone = await freshClone(box);
  expect(npm(clone.dir, 'start')).toContain('text-1.1.0.jar');
  const tarball = clone.path(npm(clone.dir, 'pack', '--silent'));
  box.write('package.json', '{"type": "module"}');
  npm(box.dir, 'install', '--no-audit', '--prefer-offline', tarball);
  await expectMainJob(box, box.dir);

  box.write('use.ts', "import { classpath } from 'resolve-jvm';\nawait classpath({ scope: 'tests' });\n");
  const tsc = join(TOP, 'node_modules', 'typescript', 'bin', 'tsc');
  const { lines } = await box.exec([process.execPath, tsc, '--noEmit', '--strict', '--module', 'nodenext', 'use.ts']);
  expect(lines).toEqual([expect.stringContaining(`Type '"tests"' is not assignable`)]);
});

test('it installs from a git URL', async () => {
  const box = await sandbox();
  const clone = await freshClone(box);
  const prefix = box.path('tools');
  mkdirSync(prefix);
  npm(prefix, 'install', '--prefix', '.', '--no-audit', '--prefer-offline', `git+${pathToFileURL(clone.dir).href}`);
  await expectMainJob(box, prefix);
});
