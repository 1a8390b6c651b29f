// The parts that we use of two libraries that publish no types.

declare module 'npm-install-checks' {
  type Words = readonly string[] | undefined;
  /** Throws unless the package can be installed on `machine`, which is this one where it says nothing. */
  export function checkPlatform(
    restrictions: { os: Words; cpu: Words; libc: Words },
    force: boolean,
    machine: { os?: string; cpu?: string; libc?: string },
  ): void;
}

declare module 'bin-links' {
  const binLinks: {
    (options: { path: string; pkg: { bin: Readonly<Record<string, string>> } }): Promise<unknown>;
    /** It links each name once, until this is called. */
    resetSeen(): void;
  };
  export default binLinks;
}
