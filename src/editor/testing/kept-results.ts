import type { RequestResult } from '../../run/events';

const MOST_RESULTS = 200;
const MOST_BYTES = 200_000_000;

interface Kept {
  readonly result: RequestResult;
  readonly bytes: number;
  readonly release: (() => void) | undefined;
}

/** The latest result of each test, with its body. When there are too many, the oldest that passed go first. */
export class KeptResults {
  private readonly byTest = new Map<string, Kept>();
  private bytes = 0;

  get(testId: string): RequestResult | undefined {
    return this.byTest.get(testId)?.result;
  }

  keep(testId: string, result: RequestResult): void {
    const body = result.response?.body;
    const sentBytes = result.request?.body?.parts.reduce(
      (sum, part) => sum + ('bytes' in part ? part.bytes.length : 0),
      0,
    );
    const kept = { result, bytes: (body?.size ?? 0) + (sentBytes ?? 0), release: body?.hold() };
    this.drop(testId);
    this.byTest.set(testId, kept);
    this.bytes += kept.bytes;
    while (this.byTest.size > MOST_RESULTS || this.bytes > MOST_BYTES) {
      const others = [...this.byTest].filter(([id]) => id !== testId);
      const oldest = others.find(([, other]) => other.result.outcome === 'passed') ?? others[0];
      if (!oldest) break;
      this.drop(oldest[0]);
    }
  }

  dispose(): void {
    for (const testId of this.byTest.keys()) this.drop(testId);
  }

  private drop(testId: string): void {
    const kept = this.byTest.get(testId);
    this.byTest.delete(testId);
    this.bytes -= kept?.bytes ?? 0;
    kept?.release?.();
  }
}
