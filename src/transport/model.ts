/** A place that files come from, as the manifest names it. Mirrors and credentials are found by `name` and `url`. */
export interface Endpoint {
  /** Decides which manifest line an error suggests. */
  readonly kind: 'repository' | 'url' | 'npm';
  readonly name: string;
  /** Without a trailing slash. */
  readonly url: string;
  readonly allowInsecureProtocol: boolean;
  /** A `file:` folder that may not exist. For any other, a missing folder is an error and not an empty repository. */
  readonly optional?: boolean;
  /** An `Authorization` value from a source of the endpoint's own (`.npmrc`). It is asked again at every redirect. */
  readonly authorize?: (address: URL) => string | undefined;
}

/** A file at an endpoint. `path` is not percent-encoded; it is empty for the endpoint itself and ends in `/` for a folder. */
export interface Location {
  readonly endpoint: Endpoint;
  readonly path: string;
  /** `path` as it is sent, where the usual percent-encoding is not what the server expects. */
  readonly wirePath?: string;
}

/** A failure of the network is none of these: it is thrown. */
export type Fetched<T> =
  | { readonly kind: 'found'; readonly value: T }
  | { readonly kind: 'absent' }
  /** Only the network could tell, and the run is offline. */
  | { readonly kind: 'offline' };
