import { type Command, run } from './process.ts';
import type { Server } from './server.ts';
import type { Pace } from './traffic.ts';

export interface Bench {
  readonly server: Server;
  readonly runs: number;
}

export interface Trial {
  readonly command: Command;
  /** Before each run, off the clock. */
  readonly prepare?: () => void;
  /** After each run, off the clock: throws if the answer is wrong. */
  readonly check?: (stdout: string) => void;
  readonly weigh?: boolean;
}

/** Medians, and the runs that they were taken from. */
export interface Figures {
  readonly ms: number;
  readonly megabytes: number | undefined;
  readonly requests: number;
  readonly samples: readonly Sample[];
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

export async function runOnce(server: Server, pace: Pace, { command, prepare, check, weigh }: Trial) {
  prepare?.();
  const [outcome, requests] = await server.record(pace, () => run(command, { weigh }));
  check?.(outcome.stdout);
  return { ...outcome, requests };
}

export type Sample = Awaited<ReturnType<typeof runOnce>>;

/** The trials take turns, so that a slow spell of the machine falls on all of them. */
export async function inTurn<Name extends string>(
  { server, runs }: Bench,
  latency: number,
  trials: Record<Name, Trial>,
): Promise<Record<Name, Figures>> {
  const series = Object.entries<Trial>(trials).map(([name, trial]) => ({ name, trial, samples: [] as Sample[] }));
  for (let turn = 0; turn < runs; turn++) {
    for (const { trial, samples } of series) samples.push(await runOnce(server, latency, trial));
  }
  return Object.fromEntries(series.map(({ name, samples }) => [name, figuresOf(samples)])) as Record<Name, Figures>;
}

function figuresOf(samples: readonly Sample[]): Figures {
  const peaks = samples.flatMap(({ megabytes }) => megabytes ?? []);
  return {
    ms: median(samples.map(({ ms }) => ms)),
    megabytes: peaks.length > 0 ? median(peaks) : undefined,
    requests: Math.round(median(samples.map(({ requests }) => requests.length))),
    samples,
  };
}
