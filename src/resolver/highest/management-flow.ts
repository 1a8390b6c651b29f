import type { ManagementLayer } from '../../descriptor/model.ts';
import { entryOf } from '../../memo.ts';
import { BLANK, type Managed } from './expansion.ts';
import type { Link, OpenVisit, Visit } from './visit.ts';

/** One bit for each pair of a contested key and a version that some layer gives it. */
type Bits = Uint32Array;

interface Flow {
  /** Pairs whose key some path leaves without a managed version. */
  readonly open: Bits;
  /** Pairs that some path has settled on. */
  readonly settled: Bits;
}

/** The bits that a layer may settle, and those whose key it is sure to close. */
interface Effect {
  readonly settles: readonly number[];
  readonly closes: readonly number[];
}

const has = (bits: Bits, bit: number) => ((bits[bit >>> 5] as number) & (1 << bit)) !== 0;

function put(bits: Bits, bit: number, on: boolean): void {
  const word = bits[bit >>> 5] as number;
  bits[bit >>> 5] = on ? word | (1 << bit) : word & ~(1 << bit);
}

/** Whether `into` grew. */
function addAll(into: Bits, from: Bits): boolean {
  let added = 0;
  for (let word = 0; word < into.length; word++) {
    added |= (from[word] as number) & ~(into[word] as number);
    into[word] = (into[word] as number) | (from[word] as number);
  }
  return added !== 0;
}

/** Parents before their children, as far as cycles allow. */
function topDown(root: Visit): Visit[] {
  const finished: Visit[] = [];
  const seen = new Set([root]);
  const stack = [{ visit: root, links: root.outgoing.values() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.links.next().value?.to;
    if (!next) {
      finished.push(top.visit);
      stack.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ visit: next, links: next.outgoing.values() });
    }
  }
  return finished.reverse();
}

/** The entries of `layer` for the keys of `keys`, looked up from whichever side is smaller. */
function entriesIn(layer: ManagementLayer, keys: ReadonlyMap<string, unknown>) {
  return [...(layer.size < keys.size ? layer : keys).keys()].flatMap((key) => {
    const entry = keys.has(key) && layer.get(key);
    return entry ? [[key, entry] as const] : [];
  });
}

/**
 * Which managed versions can reach each module, over all paths at once. It ignores exclusions, so it may say "can"
 * where no path does, but never the reverse. It tells the path search where to look.
 */
export class ManagementFlow {
  /** For each contested key, the bit of each version. */
  readonly #bits = new Map<string, Map<string, number>>();
  /** Keys that a manager may pass over: by scope, for lack of a version, or by declaring another version. */
  readonly #unsure = new Set<string>();
  readonly #flows = new Map<Visit, Flow>();
  readonly #effects = new Map<ManagementLayer, Effect>();
  #size = 0;

  constructor(root: OpenVisit, visits: readonly OpenVisit[], links: readonly Link[]) {
    const declared = new Map<string, Set<string>>();
    for (const { step } of links)
      entryOf(declared, step.managementKey, () => new Set<string>()).add(step.dependency.version);
    for (const { expansion } of visits) for (const key of expansion.contradicted) this.#unsure.add(key);
    const layers = new Set(visits.flatMap(({ expansion }) => expansion.descriptor.management));
    const managed = new Map<string, Set<string>>();
    for (const [key, { version, scope }] of [...layers].flatMap((layer) => entriesIn(layer, declared))) {
      if (scope || !version) this.#unsure.add(key);
      if (version) entryOf(managed, key, () => new Set<string>()).add(version);
    }
    for (const [key, versions] of managed) {
      const isContested = new Set([...versions, ...(declared.get(key) ?? [])]).size > 1;
      if (isContested) this.#bits.set(key, new Map(Array.from(versions, (version) => [version, this.#size++])));
    }
    if (this.#size > 0) this.#spread(root);
  }

  /** The states in which paths may bring `key` to `visit`; none where they would all ask for the same version. */
  statesAt(visit: Visit, key: string): Managed[] {
    const versions = this.#bits.get(key);
    return versions ? [undefined, BLANK, ...versions.keys()].filter((state) => this.mayArrive(visit, key, state)) : [];
  }

  mayArrive(visit: Visit, key: string, state: Managed): boolean {
    const [flow, versions] = [this.#flows.get(visit), this.#bits.get(key)];
    const bit = state ? versions?.get(state) : versions?.values().next().value;
    if (!flow || bit === undefined || (state === BLANK && !this.#unsure.has(key))) return false;
    return has(state ? flow.settled : flow.open, bit);
  }

  #spread(root: Visit): void {
    const words = Math.ceil(this.#size / 32);
    const flowOf = (visit: Visit) =>
      entryOf(this.#flows, visit, () => ({ open: new Uint32Array(words), settled: new Uint32Array(words) }));
    flowOf(root).open.fill(~0);
    const order = topDown(root);
    const changed = new Set([root]);
    while (changed.size > 0) {
      for (const visit of order) {
        if (!changed.delete(visit) || visit.outgoing.length === 0) continue;
        const below = this.#through(visit, flowOf(visit));
        for (const { to } of visit.outgoing) {
          const { open, settled } = flowOf(to);
          if ([addAll(open, below.open), addAll(settled, below.settled)].includes(true)) changed.add(to);
        }
      }
    }
  }

  #through({ expansion }: Visit, above: Flow): Flow {
    const management = expansion?.descriptor.management ?? [];
    if (management.length === 0) return above;
    const below = { open: above.open.slice(), settled: above.settled.slice() };
    for (const layer of management) {
      const { settles, closes } = this.#effectOf(layer);
      for (const bit of settles) if (has(below.open, bit)) put(below.settled, bit, true);
      for (const bit of closes) put(below.open, bit, false);
    }
    return below;
  }

  #effectOf(layer: ManagementLayer): Effect {
    return entryOf(this.#effects, layer, () => {
      const entries = entriesIn(layer, this.#bits);
      return {
        settles: entries.flatMap(([key, { version }]) => this.#bits.get(key)?.get(version) ?? []),
        closes: entries.flatMap(([key]) => (this.#unsure.has(key) ? [] : [...(this.#bits.get(key)?.values() ?? [])])),
      };
    });
  }
}
