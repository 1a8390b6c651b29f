import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Pace, Request } from './traffic.ts';

export interface Source {
  readonly corpus: string | undefined;
  /** Maven repositories, asked in order for whatever the corpus lacks. */
  readonly folders: readonly string[];
}

export interface Server {
  readonly url: string;
  /** A PEM file. */
  readonly certificate: string;
  /** The result of `work`, and the requests that came meanwhile. */
  record<T>(pace: Pace, work: () => Promise<T>): Promise<[T, Request[]]>;
  stop(): void;
}

export async function startServer(source: Source): Promise<Server> {
  const child = fork(join(import.meta.dirname, 'server-process.ts'), [JSON.stringify(source)]);
  const ended = once(child, 'exit').then(() => Promise.reject(new Error('the repository server has ended')));
  const reply = async () => (await Promise.race([once(child, 'message'), ended]))[0];
  const restart = (pace: Pace): Promise<Request[]> => {
    child.send(pace);
    return reply();
  };
  const { url, certificate } = await reply();
  return {
    url,
    certificate,
    async record(pace, work) {
      await restart(pace);
      return [await work(), await restart(0)];
    },
    stop: () => child.kill(),
  };
}
