import { existsSync, rmSync } from 'node:fs';
import type { NpmFiles } from '../npm/model.ts';
import { writeAtomically } from '../store/atomic.ts';
import { rememberOffline } from '../store/checkouts.ts';
import type { Fetcher } from '../store/model.ts';
import { usingStore } from '../store/usage.ts';
import type { Fetched, Location } from '../transport/model.ts';
import { findCheckout, makeStateDir, offlineFlagFile } from './checkout.ts';
import type { PlannedFile } from './plan.ts';
import { type Proof, prove } from './proof/prove.ts';
import { planOf } from './proof/to-plan.ts';
import { readRecorded } from './recorded.ts';
import { loadManifest, type Session } from './session.ts';
import { update } from './update.ts';

/** All that a project needs of the store. */
export interface Holdings {
  readonly proof: Proof;
  /** Of every scope, platform and engine. Each has its `path`, `sha256` and `origin`. */
  readonly files: readonly PlannedFile[];
  /** The descriptors that the proof read. */
  readonly documents: readonly Location[];
  /** The places where it found nothing. */
  readonly absences: readonly Location[];
  readonly npm: NpmFiles | undefined;
}

type Notes = Record<Fetched<unknown>['kind'], Map<string, Location>>;

function noting(fetcher: Fetcher, notes: Notes): Fetcher {
  const note = ({ endpoint, path, wirePath }: Location, kind: keyof Notes) =>
    notes[kind].set(`${endpoint.url}/${path}`, { endpoint, path, wirePath });
  return {
    async document(request) {
      const fetched = await fetcher.document(request);
      note(request, fetched.kind);
      return fetched;
    },
    async file(request) {
      const fetched = await fetcher.file(request);
      if (fetched.kind === 'absent') note(request, 'absent');
      return fetched;
    },
    documentBytes: (location) => fetcher.documentBytes(location),
    storedPath: (sha256, fileName) => fetcher.storedPath(sha256, fileName),
    recallingAbsences: (onRecall) => noting(fetcher.recallingAbsences(onRecall), notes),
  };
}

/** Updates, then proves the lock again whatever the stamp says, since only that shows every descriptor to be stored. */
export function storeEverything(session: Session): Promise<Holdings> {
  return usingStore(session, () => gather(session));
}

async function gather(session: Session): Promise<Holdings> {
  await update(session);
  const notes: Notes = { found: new Map(), absent: new Map(), offline: new Map() };
  const fetcher = noting(session.fetcher, notes);
  // The parents and BOMs of a pom.xml are descriptors too.
  if (session.manifest.format === 'pom') await loadManifest({ ...session, fetcher, report: () => {} });
  const proof = await prove(session, readRecorded(session), { need: 'everything', fetcher });
  const { npm, platforms } = session.manifest;
  const { projects, contents } = proof.resolution;
  return {
    proof,
    files: planOf(projects, contents).files.filter(({ path }) => path),
    documents: [...notes.found.values()],
    absences: [...notes.absent.values()],
    npm: npm && (await (await import('../npm/index.ts')).storeNpmFiles(session, npm, proof.lock.npm, platforms)),
  };
}

/** Returns how many files the store holds for the project. The flag is set only once they are all there. */
export async function goOffline(session: Session): Promise<number> {
  const { files, npm, proof } = await storeEverything(session);
  session.signal?.throwIfAborted();
  rememberOffline(session.storeDir, session.root, proof.text);
  makeStateDir(session);
  writeAtomically(offlineFlagFile(session), 'This checkout is offline. `resolve goOnline` removes this file.\n');
  return files.length + (npm?.tarballs.length ?? 0);
}

/** Returns whether the checkout was offline. It reads no manifest, so it works whatever state that is in. */
export function goOnline(cwd: string): boolean {
  const flag = offlineFlagFile(findCheckout(cwd));
  const wasOffline = existsSync(flag);
  rmSync(flag, { force: true });
  return wasOffline;
}
