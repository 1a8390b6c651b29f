import { ResolveError } from '../errors.ts';
import type { NpmFact } from '../lockfile/model.ts';
import type { NpmSettings } from '../manifest/model.ts';
import type { LockOptions, NpmContext, NpmFiles, NpmGraph, NpmInstallation } from './model.ts';

export type * from './model.ts';

type Operation<Rest extends unknown[], Result> = (context: NpmContext, ...rest: Rest) => Promise<Result>;

const unbuilt = () => Promise.reject(new ResolveError('bad-usage', 'npm packages are not supported yet'));

export const lockNpm: Operation<[NpmSettings, readonly NpmFact[], LockOptions], NpmFact[]> = unbuilt;
export const installNpm: Operation<
  [NpmSettings | undefined, readonly NpmFact[], { takeOver: boolean }],
  NpmInstallation
> = unbuilt;
export const storeNpmFiles: Operation<[NpmSettings, readonly NpmFact[]], NpmFiles> = unbuilt;
export const npmGraph: Operation<[NpmSettings, readonly NpmFact[]], NpmGraph> = unbuilt;
