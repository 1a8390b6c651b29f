import { join } from 'node:path';
import { type Bench, type Figures, inTurn, runOnce, type Trial } from './measure.ts';
import type { Peer } from './peers.ts';
import { type Resolve, setUpResolve } from './resolve.ts';
import { assertSameJars, countJars, type Tool } from './tool.ts';
import { isDescriptor, longestChain, type Request } from './traffic.ts';
import type { Workload } from './workloads.ts';

export const LATENCY = 30;

/** The short runs are cheap and jitter most, so they get more turns. */
const WARM_TURNS = 3;

export interface Cold {
  readonly latency: number;
  readonly unlocked: Figures;
  readonly locked: Figures;
  readonly peer?: Figures;
}

export type Comparison = Awaited<ReturnType<typeof compare>>;

/** Measures one workload from cold to warm. Without a `peer`, only resolve runs. */
export async function compare(bench: Bench, folder: string, workload: Workload, peer: Peer | undefined) {
  const { server, runs } = bench;
  const { dependency, settings } = workload;
  const ours = setUpResolve(folder, server, { ...settings, dependencies: { compile: [dependency] } });
  const theirs = peer?.(join(folder, 'peer'), dependency);

  const lockStep = await runOnce(server, 'lock-step', { command: ours.command, prepare: ours.empty });
  const trialOf = (tool: Tool, prepare?: () => void): Trial => ({
    command: tool.command,
    prepare,
    check: (stdout) => assertSameJars(tool.name, lockStep.stdout, tool.classpath(stdout)),
    weigh: prepare !== undefined || tool !== ours,
  });
  const lockedLockStep = await runOnce(server, 'lock-step', trialOf(ours, ours.emptyStore));
  const withPeer = <T>(trials: T, trial: Trial | undefined) => (trial ? { ...trials, peer: trial } : trials);

  const cold: Cold[] = [];
  for (const latency of [0, LATENCY]) {
    const trials = { unlocked: trialOf(ours, ours.empty), locked: trialOf(ours, ours.emptyStore) };
    cold.push({
      latency,
      ...(await inTurn(bench, latency, withPeer(trials, theirs && trialOf(theirs, theirs.empty)))),
    });
  }
  const warmTrials = {
    relock: trialOf(ours, ours.unlock),
    node: { command: ours.emptyNode },
    update: { command: ours.update },
    classpath: trialOf(ours),
  };
  const warm: Record<keyof typeof warmTrials, Figures> & { peer?: Figures } = await inTurn(
    { server, runs: runs * WARM_TURNS },
    LATENCY,
    withPeer(warmTrials, theirs && trialOf(theirs)),
  );

  return {
    workload,
    jars: countJars(lockStep.stdout),
    cold,
    warm,
    chain: { unlocked: longestChain(lockStep.requests), locked: longestChain(lockedLockStep.requests) },
    firstWave: firstWave(ours, lockedLockStep.requests),
    waste: waste(ours, cold.at(-1)?.unlocked.samples.flatMap(({ requests }) => requests) ?? []),
    peerLacked: lackedPoms(cold.flatMap(({ peer }) => peer?.samples.flatMap(({ requests }) => requests) ?? [])),
  };
}

/** Of the locked files that this host needs, how many were asked for before any answer, and before any descriptor. */
function firstWave(ours: Resolve, requests: readonly Request[]) {
  const locked = ours.lockedFiles();
  const count = (some: readonly Request[]) => new Set(some.map(({ path }) => path).filter((p) => locked.has(p))).size;
  return {
    needed: count(requests),
    beforeAnyAnswer: count(requests.filter(({ unprompted }) => unprompted)),
    beforeAnyDescriptor: count(requests.filter(({ round }) => round === 0)),
  };
}

/** The share of the files served that the lock does not name. */
function waste(ours: Resolve, requests: readonly Request[]): number {
  const locked = ours.lockedFiles();
  const files = requests.filter(({ path, found }) => found && !isDescriptor(path) && !/\.(?:sha\d+|md5)$/.test(path));
  return files.filter(({ path }) => !locked.has(path)).length / files.length;
}

const lackedPoms = (requests: readonly Request[]) => [
  ...new Set(requests.filter(({ path, found }) => !found && path.endsWith('.pom')).map(({ path }) => path)),
];
