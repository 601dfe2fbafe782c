import type { RequestResult } from '../../run/events';

const MOST_RESULTS = 200;
const MOST_BYTES = 200_000_000;

interface Kept {
  readonly result: RequestResult;
  readonly bytes: number;
  readonly release: (() => void) | undefined;
}

/** The latest result of each request or test, with its body. When there are too many, the oldest that passed go first. */
export class KeptResults {
  private readonly byOwner = new Map<string, Kept>();
  private bytes = 0;

  get(owner: string): RequestResult | undefined {
    return this.byOwner.get(owner)?.result;
  }

  keep(owner: string, result: RequestResult): void {
    const body = result.response?.body;
    const sentBytes = result.request?.body?.parts.reduce(
      (sum, part) => sum + ('bytes' in part ? part.bytes.length : 0),
      0,
    );
    const kept = { result, bytes: (body?.size ?? 0) + (sentBytes ?? 0), release: body?.hold() };
    this.drop(owner);
    this.byOwner.set(owner, kept);
    this.bytes += kept.bytes;
    while (this.byOwner.size > MOST_RESULTS || this.bytes > MOST_BYTES) {
      const others = [...this.byOwner].filter(([id]) => id !== owner);
      const oldest = others.find(([, other]) => other.result.outcome === 'passed') ?? others[0];
      if (!oldest) break;
      this.drop(oldest[0]);
    }
  }

  dispose(): void {
    for (const owner of this.byOwner.keys()) this.drop(owner);
  }

  drop(owner: string): void {
    const kept = this.byOwner.get(owner);
    this.byOwner.delete(owner);
    this.bytes -= kept?.bytes ?? 0;
    kept?.release?.();
  }
}
