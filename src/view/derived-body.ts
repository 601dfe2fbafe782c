import { TextDecoder } from 'node:util';
import type { ReceivedBody } from '../body/response';
import { Spool } from '../body/spool';

/** A body that is made from another while that one arrives. */
export interface DerivedBody {
  readonly body: ReceivedBody;
  /** Settles when the last byte is written; rejects if the work fails or is disposed of. */
  readonly done: Promise<void>;
  dispose(): void;
}

export function deriveBody(source: ReceivedBody, produce: (signal: AbortSignal) => AsyncIterable<Buffer>): DerivedBody {
  const body = new Spool();
  const stop = new AbortController();
  const releaseSource = source.hold();
  const fill = async (): Promise<void> => {
    try {
      for await (const chunk of produce(stop.signal)) await body.write(chunk);
      if (source.state === 'whole') await body.end();
    } finally {
      await body.abort();
      releaseSource();
    }
  };
  const done = fill();
  // Whoever disposes of the body does not wait to hear that it was stopped.
  done.catch(() => undefined);
  return {
    body,
    done,
    dispose: () => {
      stop.abort();
      body.release();
    },
  };
}

export function asUtf8(source: ReceivedBody, encoding: string): DerivedBody {
  return deriveBody(source, async function* (signal) {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of source.chunks(signal)) yield Buffer.from(decoder.decode(chunk, { stream: true }));
    yield Buffer.from(decoder.decode());
  });
}
