import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { type Sandbox, sandbox } from './support/index.ts';

const LIBRARY = pathToFileURL(join(import.meta.dirname, '..', 'dist', 'index.cjs')).href;

/** Runs a program against the built library, and gives what it returns. The library itself must print nothing. */
async function resultOf(box: Sandbox, body: string): Promise<unknown> {
  const imports = `import { classpath, goOffline, goOnline, readLock, ResolveError, update } from '${LIBRARY}';`;
  box.write('program.mjs', `${imports}\nconsole.log(JSON.stringify(await (async () => {${body}})()));`);
  const { code, stdout, stderr } = await box.exec([process.execPath, 'program.mjs']);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

async function project() {
  const box = await sandbox();
  box.repo.publish('g:a:1 -> g:b:1\n g:b:1');
  return box.dependOn('g:a:1');
}

test('the exports are these and no more', async () => {
  const names = Object.keys((await import(LIBRARY)).default).sort();
  expect(names).toEqual(['ResolveError', 'classpath', 'goOffline', 'goOnline', 'readLock', 'update']);
});

test('it updates, reads the lock, gives a classpath and reports progress', async () => {
  const box = await project();
  const body = `
    const kinds = new Set();
    const before = await readLock();
    const runs = [await update({ onEvent: ({ kind }) => kinds.add(kind) }), await update()];
    return { before, runs, kinds: [...kinds], lock: await readLock(), paths: await classpath() };`;
  expect(await resultOf(box, body)).toEqual({
    runs: [{ written: true }, { written: false }],
    kinds: ['progress', 'note'],
    lock: {
      dependencies: ['a', 'b'].map((name) => expect.objectContaining({ name, sha256: box.repo.sha256(`g:${name}:1`) })),
      npm: [],
    },
    paths: (await box.ok('classpath --format lines')).lines,
  });
});

test('it goes offline and online, and fails with data', async () => {
  const box = await project();
  box.repo.publish('g:c:1');
  const body = `
    await goOffline();
    (await import('node:fs')).writeFileSync('resolve.yaml', 'dependencies: {compile: [g:c:1]}');
    const error = await update().catch((error) => error);
    await goOnline();
    return [error instanceof ResolveError, error.code, error.exitCode, await update()];`;
  expect(await resultOf(box, body)).toEqual([true, 'offline', 4, { written: true }]);
});

test('a signal ends a call with its own reason, and no lock is written', async () => {
  const box = await project();
  box.server.on('b-1.jar', { fault: 'stall' });
  const body = `
    const stop = new AbortController();
    const onEvent = ({ finished }) => finished >= 2 && stop.abort('enough');
    return update({ signal: stop.signal, onEvent }).catch((reason) => reason);`;
  expect([await resultOf(box, body), box.exists('resolve.lock')]).toEqual(['enough', false]);
});

test('an option that makes no sense is bad usage', async () => {
  const body = `
    const options = [{ scope: 'provided' }, { platform: 'x' }, { cwd: 'nowhere' }];
    return Promise.all(options.map((one) => classpath(one).catch(({ code }) => code)));`;
  expect(await resultOf(await project(), body)).toEqual(['bad-usage', 'bad-usage', 'bad-usage']);
});
