export { npmGraph } from './graph.ts';
export { installNpm, storeNpmFiles } from './install.ts';
export { lockNpm } from './lock.ts';
export type * from './model.ts';
