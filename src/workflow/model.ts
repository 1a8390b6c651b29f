import type { Artifact } from '../coordinates.ts';
import type { Environment, Reporter } from '../events.ts';
import type { Manifest } from '../manifest/model.ts';
import type { Fetcher } from '../store/model.ts';

export interface SessionOptions {
  readonly cwd: string;
  readonly env: Environment;
  /** Offline for this run, whatever the checkout's flag says. */
  readonly offline?: boolean;
  /** Never write the lock. */
  readonly locked?: boolean;
  readonly signal?: AbortSignal;
  readonly report?: Reporter;
}

/** A classpath holds files from the store, and the places where other projects of the build come in. */
export type ClasspathEntry =
  | { readonly kind: 'file'; readonly artifact: Artifact; readonly path: string; readonly sha256: string }
  | { readonly kind: 'project'; readonly name: string };

/** A manifest with the means to fetch what it asks for. */
export interface Workspace {
  /** The folder of the manifest and the lock. */
  readonly root: string;
  readonly manifest: Manifest;
  readonly fetcher: Fetcher;
  readonly report: Reporter;
}
