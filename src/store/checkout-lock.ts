import { join } from 'node:path';
import type { Reporter } from '../events.ts';
import { isReadOnly } from './disk-error.ts';
import { takeTurn } from './presence.ts';

/** Runs `work` while no other caller does so for `directory`, a checkout's state folder. It must not be nested. */
export async function withCheckoutLock<T>(
  directory: string,
  report: Reporter,
  work: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const folder = join(directory, 'busy');
  const turn = { folder, after: folder, waitingFor: 'another resolve in this checkout', report, signal };
  const presence = await takeTurn(turn).catch((error: unknown) => {
    // Where nothing can be written, there is nothing to take turns at.
    if (!isReadOnly(error)) throw error;
  });
  try {
    return await work();
  } finally {
    presence?.leave();
  }
}
