import { type ChildProcess, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../bin/resolve.cjs', import.meta.url));

export interface Result {
  /** Null if a signal ended it. */
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
  /** The lines of stdout that are not empty. */
  readonly lines: string[];
}

export interface Running {
  readonly process: ChildProcess;
  readonly result: Promise<Result>;
  /** Resolves once either stream has shown `text`, and rejects if the command ends first. */
  waitFor(text: string | RegExp): Promise<void>;
}

export interface Launch {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly input?: string | Uint8Array;
}

export function launch([program = '', ...args]: readonly string[], { cwd, env, input }: Launch): Running {
  const child = spawn(program, args, { cwd, env });
  const seen = { stdout: '', stderr: '' };
  const watchers = new Set<() => void>();
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text: string) => {
      seen[name] += text;
      for (const watcher of watchers) watcher();
    });
  }
  // A command need not read its input.
  child.stdin.on('error', () => {}).end(input);
  const result = new Promise<Result>((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) =>
      resolve({ code, signal, ...seen, lines: seen.stdout.split(/\r?\n/).filter(Boolean) }),
    );
  });
  const waitFor = (text: string | RegExp) =>
    new Promise<void>((resolve, reject) => {
      const shows = (output: string) => (typeof text === 'string' ? output.includes(text) : text.test(output));
      const look = () => Object.values(seen).some(shows) && resolve();
      watchers.add(look);
      look();
      result.then(() => reject(new Error(`it ended without showing ${text}:\n${seen.stdout}${seen.stderr}`)), reject);
    });
  return { process: child, result, waitFor };
}
