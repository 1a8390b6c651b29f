import type { ModuleKey } from '../../coordinates.ts';
import type { Descriptor } from '../../descriptor/model.ts';
import { entryOf } from '../../memo.ts';
import { assertSize } from '../limits.ts';
import { type Expansion, expansionOf, type Step } from './expansion.ts';
import { ManagementFlow } from './management-flow.ts';
import { findTrail } from './path-search.ts';
import { blockOf, extend, requestAlong, type Trail } from './trail.ts';
import type { Link, OpenVisit, Visit } from './visit.ts';

/** Gives the descriptor of the version that a module has in this round, or nothing if it has none yet. */
export type Chooser = (step: Step, trail: Trail) => Descriptor | undefined | Promise<Descriptor | undefined>;

interface Cut {
  readonly from: OpenVisit;
  readonly step: Step;
}

/** One walk from the root with one version of each module. It finds what every path asks for, without listing paths. */
export class Round {
  readonly root: OpenVisit;
  /** Every request for each module. */
  readonly links = new Map<ModuleKey, Link[]>();
  /** Steps that every path excludes. */
  cuts: Cut[] = [];
  readonly #visits = new Map<string, Visit>();
  readonly #opened: OpenVisit[] = [];
  #frontier: Link[] = [];

  constructor(root: Expansion, trail: Trail) {
    this.root = { trail, expansion: root, incoming: [], outgoing: [] };
  }

  async walk(choose: Chooser): Promise<void> {
    this.#open(this.root);
    while (this.#frontier.length > 0) {
      const level = this.#frontier;
      this.#frontier = [];
      const descriptors = await Promise.all(level.map(({ step, to }) => choose(step, to.trail)));
      level.forEach(({ step, to }, index) => {
        const descriptor = descriptors[index];
        if (descriptor) this.#open(Object.assign(to, { expansion: expansionOf(descriptor, step.configuration) }));
      });
      assertSize(this.links.size);
      if (this.#frontier.length === 0) this.#retryCuts();
    }
    this.#addRequestsOfOtherPaths();
  }

  #open(from: OpenVisit): void {
    this.#opened.push(from);
    for (const step of from.expansion.steps) {
      if (blockOf(from.trail, step.dependency)) this.cuts.push({ from, step });
      else this.#link(from, step, from.trail);
    }
  }

  #link(from: OpenVisit, step: Step, trail: Trail): void {
    const to = entryOf(this.#visits, `${step.module} ${step.configuration}`, () => ({
      trail: extend(trail, from.expansion, step),
      expansion: undefined,
      incoming: [],
      outgoing: [],
    }));
    const link: Link = { from, to, step, requests: [requestAlong(trail, from.expansion, step)] };
    if (to.incoming.push(link) === 1) this.#frontier.push(link);
    from.outgoing.push(link);
    entryOf(this.links, step.module, () => []).push(link);
  }

  /** A step that its module's first path excludes still counts if another path allows it. */
  #retryCuts(): void {
    for (let before = 0; before !== this.cuts.length && this.#frontier.length === 0; ) {
      before = this.cuts.length;
      this.cuts = this.cuts.filter(({ from, step }) => {
        const trail = blockOf(this.root.trail, step.dependency) ? undefined : findTrail(from, step);
        if (trail) this.#link(from, step, trail);
        return !trail;
      });
    }
  }

  /** Other paths pass other management, and so can ask for versions that no first path does. */
  #addRequestsOfOtherPaths(): void {
    const flow = new ManagementFlow(this.root, this.#opened, [...this.links.values()].flat());
    for (const links of this.links.values()) {
      for (const { from, step, requests } of links) {
        for (const managed of flow.statesAt(from, step.managementKey)) {
          const wanted = from.expansion.wanted(step, managed);
          if (links.some((link) => link.requests.some((request) => request.wanted === wanted))) continue;
          const trail = findTrail(from, step, {
            managed,
            mayArrive: (visit, state) => flow.mayArrive(visit, step.managementKey, state),
          });
          if (trail) requests.push(requestAlong(trail, from.expansion, step));
        }
      }
    }
  }
}
