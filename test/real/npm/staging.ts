import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import spawn from 'cross-spawn';

const STAGED = join(import.meta.dirname, '../../../.staged/npm');

type Specs = Readonly<Record<string, string>>;

interface LockEntry {
  readonly name?: string;
  readonly version: string;
  readonly integrity: string;
  readonly inBundle?: boolean;
  readonly os?: readonly string[];
  readonly cpu?: readonly string[];
  readonly [field: string]: unknown;
}

/** What the registry says of a version, without its address. */
export type StagedRecord = LockEntry & { readonly name: string };

export function npm(cwd: string, args: readonly string[], env = process.env): Promise<string> {
  const quiet = ['--ignore-scripts', '--no-audit', '--no-fund', '--no-update-notifier', '--loglevel=error'];
  const child = spawn('npm', [...args, ...quiet], { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => (output += chunk));
  return new Promise((done, fail) => {
    child.on('error', fail);
    child.on('close', (code) => (code === 0 ? done(output) : fail(new Error(`npm ${args[0]} failed:\n${output}`))));
  });
}

const fileOf = ({ name, version }: StagedRecord) => `${name.replace(/^@/, '').replace('/', '-')}-${version}.tgz`;

/** Undefined for the packages of other platforms, whose tarballs are not staged. */
export function stagedTarball(record: StagedRecord): Buffer | undefined {
  const file = join(STAGED, fileOf(record));
  return existsSync(file) ? readFileSync(file) : undefined;
}

/** Has npm, with this machine's own settings, download `dependencies` and all that they need. Runs once. */
export async function stagePackages(dependencies: Specs): Promise<StagedRecord[]> {
  const index = join(STAGED, `${createHash('sha256').update(JSON.stringify(dependencies)).digest('hex')}.json`);
  if (existsSync(index)) return JSON.parse(readFileSync(index, 'utf8'));
  mkdirSync(STAGED, { recursive: true });
  const project = mkdtempSync(join(tmpdir(), 'resolve-staging-'));
  try {
    writeFileSync(join(project, 'package.json'), JSON.stringify({ dependencies }));
    await npm(project, ['install', '--package-lock-only', '--omit-lockfile-registry-resolved']);
    const records = recordsIn(join(project, 'package-lock.json'));
    const wanted = records.filter((record) => isForThisMachine(record) && !existsSync(join(STAGED, fileOf(record))));
    const specs = [...new Set(wanted.map(({ name, version }) => `${name}@${version}`))];
    if (specs.length > 0) await npm(project, ['pack', '--prefer-offline', `--pack-destination=${STAGED}`, ...specs]);
    writeFileSync(`${index}.part`, JSON.stringify(records));
    renameSync(`${index}.part`, index);
    return records;
  } finally {
    rmSync(project, { recursive: true, force: true });
  }
}

function recordsIn(lockFile: string): StagedRecord[] {
  const packages: Record<string, LockEntry> = JSON.parse(readFileSync(lockFile, 'utf8')).packages;
  return Object.entries(packages).flatMap(([path, { resolved, dev, optional, peer, devOptional, ...entry }]) =>
    path && !entry.inBundle ? { ...entry, name: entry.name ?? path.split('node_modules/').at(-1) ?? '' } : [],
  );
}

function isForThisMachine({ os, cpu }: StagedRecord): boolean {
  const allows = (list: readonly string[] = [], value: string) =>
    list.includes(value) || list.every((word) => word.startsWith('!') && word !== `!${value}`);
  return allows(os, process.platform) && allows(cpu, process.arch);
}
