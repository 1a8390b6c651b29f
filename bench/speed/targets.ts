import { type Comparison, LATENCY } from './compare.ts';
import { megabytes, type Row, ratio, section, times } from './markdown.ts';
import type { Scaling } from './scaling.ts';

function judged(what: string, target: string, measured: string, isMet: boolean): Row[] {
  return [[what, target, measured, isMet ? 'met' : '**missed**']];
}

const atMost = (what: string, limit: number, value: number | undefined): Row[] =>
  value === undefined ? [] : judged(what, `at most ${limit}×`, times(value), value <= limit);

const atLeast = (what: string, limit: number, value: number | undefined): Row[] =>
  value === undefined ? [] : judged(what, `at least ${limit}×`, times(value), value >= limit);

function warmTargets({ workload: { name, peer }, warm }: Comparison): Row[] {
  const against = (what: string, ms: number, overNode: number, underPeer: number) => [
    ...atMost(`${name}: ${what}, to an empty Node script`, overNode, ms / warm.node.ms),
    ...atLeast(`${name}: ${what}, faster than warm ${peer}`, underPeer, ratio(warm.peer?.ms, ms)),
  ];
  return [
    ...against('`update` with nothing to do', warm.update.ms, 1.5, 15),
    ...against('`classpath` with nothing to do', warm.classpath.ms, 1.5, 15),
    ...against('relock', warm.relock.ms, 12, 4),
  ];
}

function memoryTarget({ workload, cold }: Comparison): Row[] {
  const peaks = cold.flatMap(({ unlocked, locked }) => [unlocked.megabytes ?? [], locked.megabytes ?? []].flat());
  if (peaks.length === 0) return [];
  const peak = Math.max(...peaks);
  return judged(`${workload.name}: peak memory, cold`, 'under 200 MB', megabytes(peak), peak < 200);
}

function coldTargets({ workload: { name, peer }, cold, firstWave }: Comparison): Row[] {
  const slow = cold.find(({ latency }) => latency === LATENCY);
  const faster = (start: 'unlocked' | 'locked') => ratio(slow?.peer?.ms, slow?.[start].ms);
  const { needed, beforeAnyAnswer } = firstWave;
  return [
    ...atLeast(`${name}: cold, no lock, faster than ${peer}`, peer === 'Maven' ? 10 : 3, faster('unlocked')),
    ...(peer === 'Coursier' ? atLeast(`${name}: cold, with lock, faster than ${peer}`, 5, faster('locked')) : []),
    ...judged(
      `${name}: locked files in the first wave`,
      'all',
      `${beforeAnyAnswer} of ${needed}`,
      beforeAnyAnswer === needed,
    ),
  ];
}

function growthTargets({ scaling, starts }: Scaling): Row[] {
  return Object.entries(starts).flatMap(([start, { small, large }]) => [
    ...atMost(`${scaling.name}: growth of time, ${start}`, 12, large.ms / small.ms),
    ...atMost(`${scaling.name}: growth of memory, ${start}`, 12, ratio(large.megabytes, small.megabytes)),
  ]);
}

export function targetsTable(comparisons: readonly Comparison[], scalings: readonly Scaling[]): string {
  const largest = comparisons.filter(({ workload }) => workload.isLargest);
  return section(
    'Targets',
    ['Case', 'Target', 'Measured', 'Result'],
    [
      ...largest.flatMap(warmTargets),
      ...comparisons.flatMap(coldTargets),
      ...largest.flatMap(memoryTarget),
      ...scalings.flatMap(growthTargets),
    ],
  );
}
