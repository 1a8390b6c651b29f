import type { PeerName } from './peers.ts';

export interface Workload {
  readonly name: string;
  readonly dependency: string;
  readonly peer: PeerName;
  /** What the manifest says beyond the dependency and `engines: false`. */
  readonly settings?: object;
  /** The targets for warm runs and for memory are set for this one. */
  readonly isLargest?: boolean;
}

const HADOOP = 'org.apache.hadoop:hadoop-client:3.2.0';

export const WORKLOADS: readonly Workload[] = [
  { name: 'spring', dependency: 'org.springframework.boot:spring-boot-starter-web:3.3.4', peer: 'Coursier' },
  { name: 'spark', dependency: 'org.apache.spark:spark-core_2.13:3.5.3', peer: 'Coursier' },
  { name: 'trino', dependency: 'io.trino:trino-hive:467', peer: 'Coursier', isLargest: true },
  { name: 'hadoop', dependency: HADOOP, peer: 'Coursier' },
  { name: 'hadoop-nearest', dependency: HADOOP, peer: 'Maven', settings: { strategy: 'nearest' } },
];
