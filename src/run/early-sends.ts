import { cached } from '../cached';
import type { Lineage } from './lineage';
import type { ResultStore } from './results';
import type { Inputs, Step } from './step';

interface Sent {
  readonly file: string;
  readonly lineages: Map<Inputs, Lineage>;
}

/** The requests of a run that were sent as prerequisites, and so do not take their own turn when it comes. */
export class EarlySends {
  private readonly rows = new Map<number | undefined, Map<string, Sent>>();

  constructor(private readonly results: ResultStore) {}

  add(step: Step, lineage: Lineage): void {
    const { row, file, id } = this.results.keyOf(step);
    const requests = cached(this.rows, row, () => new Map<string, Sent>());
    cached(requests, id, () => ({ file, lineages: new Map() })).lineages.set(step.inputs, lineage);
  }

  /** A `run` line asks for a sending of its own, so only what was sent within it counts. */
  takeTurn(step: Step): boolean {
    const requests = this.rows.get(step.inputs.row);
    if (!requests) return false;
    const { id } = this.results.keyOf(step);
    const sends = [...(requests.get(id)?.lineages ?? [])];
    const wasSent = sends.some(
      ([inputs, lineage]) => isWithin(inputs, step.inputs) && lineage.suits(step.inputs.overrides, false),
    );
    if (wasSent) requests.delete(id);
    return wasSent;
  }

  endRow(row: number, isStillNeeded: (file: string) => boolean): void {
    const requests = this.rows.get(row);
    for (const [id, { file }] of requests ?? []) if (!isStillNeeded(file)) requests?.delete(id);
    if (requests?.size === 0) this.rows.delete(row);
  }
}

function isWithin(inner: Inputs | undefined, outer: Inputs): boolean {
  return outer.outer === undefined || inner === outer || (inner !== undefined && isWithin(inner.outer, outer));
}
