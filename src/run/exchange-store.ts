import type { Environment } from '../prepare/environment/environment';
import type { RequestNode } from '../syntax/tree';
import type { RequestResult } from './events';

/** A sending in progress. It may be waiting for another, which is how circles are found. */
export interface Waiter {
  readonly label: string;
  waitingFor?: Waiter;
}

export interface InFlight {
  readonly waiter: Waiter;
  readonly done: Promise<void>;
}

/** Past this many bytes in memory, larger bodies are moved to disk. */
const MEMORY_BUDGET = 16_000_000;
const ALWAYS_IN_MEMORY = 4096;

/** Responses never cross environments, nor the rows of a data file. */
export function exchangeKey(file: string, node: RequestNode, environment: Environment, row?: number): string {
  return `${environment.identity}\n${row ?? ''}\n${file}\n${node.key}`;
}

/** The latest result of each request that another can refer to. */
export class ExchangeStore {
  private readonly kept = new Map<string, { result: RequestResult; release: () => void }>();
  private readonly inFlight = new Map<string, InFlight>();
  private bytes = 0;

  latest(key: string): RequestResult | undefined {
    return this.kept.get(key)?.result;
  }

  pending(key: string): InFlight | undefined {
    return this.inFlight.get(key);
  }

  /** Others that need this request wait until the returned function is called. */
  begin(key: string, waiter: Waiter): () => void {
    let finish = (): void => undefined;
    const entry = { waiter, done: new Promise<void>((resolve) => (finish = resolve)) };
    this.inFlight.set(key, entry);
    return () => {
      if (this.inFlight.get(key) === entry) this.inFlight.delete(key);
      finish();
    };
  }

  async keep(key: string, result: RequestResult): Promise<void> {
    const { response } = result;
    const size = response?.body.size ?? 0;
    const releaseBody = response?.body.hold();
    this.kept.get(key)?.release();
    this.bytes += size;
    const release = (): void => {
      this.bytes -= size;
      releaseBody?.();
    };
    this.kept.set(key, { result, release });
    // A body that cannot be moved is still whole in memory.
    if (this.bytes > MEMORY_BUDGET && size > ALWAYS_IN_MEMORY) await response?.body.toFile().catch(() => undefined);
  }

  clear(): void {
    for (const { release } of this.kept.values()) release();
    this.kept.clear();
  }
}
