import { onTestFinished } from 'vitest';
import { Sandbox, type SandboxOptions } from './sandbox.ts';
import { type ServerOptions, TestServer } from './server.ts';

export { certificate } from './certificate.ts';
export { BIN, type Result, type Running } from './command.ts';
export { pomXml } from './pom.ts';
export { hashOf, jarOf, pathOf, Repository } from './repository.ts';
export type { Answer, LoggedRequest } from './server.ts';
export { Sandbox, TestServer };

/** A sandbox that lasts until the end of the current test. */
export async function sandbox(options?: SandboxOptions): Promise<Sandbox> {
  const created = await Sandbox.create(options);
  onTestFinished(() => created.dispose());
  return created;
}

/** A server that lasts until the end of the current test. */
export async function serve(options?: ServerOptions): Promise<TestServer> {
  const server = await TestServer.start(options);
  onTestFinished(() => server.stop());
  return server;
}
