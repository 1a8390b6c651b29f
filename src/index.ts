export { ResolveError } from './errors.ts';
