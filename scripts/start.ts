// `npm start`: the main job on a copy of the example project, with a store of its own.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const COMMANDS = ['update', 'tree', 'why text', 'goOffline', 'classpath --format lines'];

const top = join(import.meta.dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'resolve-example-'));
const cwd = join(scratch, 'example');
const env = { PATH: process.env.PATH, HOME: scratch, USERPROFILE: scratch, RESOLVE_CACHE: join(scratch, 'store') };
const show = (file: string) => console.log(`\n$ cat ${file}\n${readFileSync(join(cwd, file), 'utf8').trimEnd()}`);

try {
  cpSync(join(top, 'fixtures'), scratch, { recursive: true });
  show('resolve.yaml');
  for (const command of COMMANDS) {
    console.log(`\n$ resolve ${command}`);
    const args = [join(top, 'bin', 'resolve.cjs'), ...command.split(' ')];
    const { status } = spawnSync(process.execPath, args, { cwd, env, stdio: 'inherit' });
    if (status !== 0) throw new Error(`resolve ${command} ended with ${status}`);
  }
  show('resolve.lock');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
