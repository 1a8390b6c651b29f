import { basename, dirname, join } from 'node:path';
import { contentDigest, listFiles, statOf } from '../files.ts';
import type { Layout } from '../layout.ts';

const CONFIG = 'lombok.config';

function selfAndAbove(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...selfAndAbove(parent)];
}

/** Where Lombok looks for its settings above the source folders: as far up as the file system goes. */
export const lombokConfigsAbove = ({ sources }: Layout): string[] =>
  [...new Set(sources.map(dirname).flatMap(selfAndAbove))].map((directory) => join(directory, CONFIG));

/** The path and digest of each file of settings that can change what Lombok makes of these sources. */
export function lombokConfigs(layout: Layout): string[][] {
  const inside = layout.sources.flatMap(listFiles).map(({ path }) => path);
  return [...lombokConfigsAbove(layout), ...inside]
    .filter((path) => basename(path) === CONFIG && statOf(path)?.isFile())
    .map((path) => [path, contentDigest(path)]);
}
