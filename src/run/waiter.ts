import { SelfReferenceError } from '../prepare/errors';

/** A sending in progress. It may be waiting for another, which is how circles are found. */
export class Waiter {
  private waitingFor?: Waiter;

  constructor(private readonly label: string) {}

  /** Throws if the other is, in the end, waiting for this one. */
  async waitFor<T>(other: Waiter, wait: () => Promise<T>): Promise<T> {
    const labels = [this.label];
    for (let waiter: Waiter | undefined = other; waiter; waiter = waiter.waitingFor) {
      labels.push(waiter.label);
      if (waiter === this)
        throw new SelfReferenceError(`These requests need each other's responses in a circle: ${labels.join(' → ')}.`);
    }
    this.waitingFor = other;
    try {
      return await wait();
    } finally {
      this.waitingFor = undefined;
    }
  }
}
