import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { countIn, type Routes } from './route';

const TICK_MS = 200;
const LOANS_PER_CHUNK = 1000;

async function* ticks(count: number): AsyncGenerator<string> {
  for (let tick = 1; tick <= count; tick++) {
    if (tick > 1) await sleep(TICK_MS);
    yield `id: ${tick}\nevent: tick\ndata: ${JSON.stringify({ tick, of: count })}\n\n`;
  }
}

function* loans(count: number): Generator<string> {
  const loan = (id: number): string =>
    JSON.stringify({
      id,
      book: (id % 3) + 1,
      card: `card-${(id * 7919) % 10_000}`,
      days: (id % 28) + 1,
      returned: id % 5 > 0,
    });
  yield '[';
  for (let done = 0; done < count; done += LOANS_PER_CHUNK) {
    const chunk = Array.from({ length: Math.min(LOANS_PER_CHUNK, count - done) }, (_, index) => loan(done + index + 1));
    yield (done > 0 ? ',' : '') + chunk.join(',');
  }
  yield ']';
}

/** Responses that take a while, or are large. They are made as the client reads, and stop when it leaves. */
export function streamRoutes(): Routes {
  return {
    'GET /events': ({ url, response }) => {
      const count = countIn(url, 'count', 5, 100_000);
      return pipeline(ticks(count), response.writeHead(200, { 'Content-Type': 'text/event-stream' }));
    },
    'GET /loans': ({ url, response }) => {
      const count = countIn(url, 'count', 10, 20_000_000);
      return pipeline(loans(count), response.writeHead(200, { 'Content-Type': 'application/json' }));
    },
  };
}
