import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { text } from 'node:stream/consumers';

export interface Command {
  readonly argv: readonly string[];
  readonly cwd: string;
  /** The whole environment. */
  readonly env: NodeJS.ProcessEnv;
}

export interface Outcome {
  readonly ms: number;
  /** Peak resident memory, where it was asked for and the system tells. */
  readonly megabytes: number | undefined;
  readonly stdout: string;
}

const TIME =
  process.platform === 'darwin'
    ? { argv: ['/usr/bin/time', '-l'], peak: /(\d+) +maximum resident set size/, unit: 1 }
    : { argv: ['/usr/bin/time', '--format=\npeak %M'], peak: /^peak (\d+)$/m, unit: 1024 };
const HAS_TIME = spawnSync('/usr/bin/time', [...TIME.argv.slice(1), 'true']).status === 0;

/** Runs a command that must succeed. `weigh` puts time(1) around it, which costs about a millisecond. */
export async function run({ argv, cwd, env }: Command, { weigh = false } = {}): Promise<Outcome> {
  const [program = '', ...args] = weigh && HAS_TIME ? [...TIME.argv, ...argv] : argv;
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  // Forking this large process is no part of the command's time, and would flatter every ratio to a short run.
  const start = performance.now();
  const [[code, signal], stdout, stderr] = await Promise.all([
    once(child, 'close'),
    text(child.stdout),
    text(child.stderr),
  ]);
  const ms = performance.now() - start;
  if (code !== 0) throw new Error(`${argv.join(' ')} ended with ${code ?? signal} in ${cwd}:\n${stdout}${stderr}`);
  const peak = TIME.peak.exec(stderr)?.[1];
  return { ms, megabytes: peak ? (Number(peak) * TIME.unit) / 2 ** 20 : undefined, stdout };
}

/** No proxy, certificate bundle, option or setting of this machine reaches a program that is measured. */
export function bareEnvironment(home: string): NodeJS.ProcessEnv {
  mkdirSync(home, { recursive: true });
  const { PATH, JAVA_HOME, LANG } = process.env;
  return { PATH, JAVA_HOME, LANG, HOME: home };
}
