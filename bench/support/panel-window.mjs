import { pipeline } from 'node:stream/promises';
import { Workbench } from '../../test/editor/support/workbench.ts';
import { startServer } from '../../test/support/server.ts';
import { jsonChunks } from './json-body.mjs';

/**
 * Calls `use` with a real VS Code that shows one request for JSON of each size, in order. `firstId()` is the id in the
 * first record of the next response, which tells that response from the one before.
 */
export async function withPanelWindow(sizes, options, use) {
  let firstId = 1000;
  const server = await startServer({
    json: ({ url }, response) => {
      response.writeHead(200, { 'Content-Type': 'application/json' });
      return pipeline(jsonChunks(Number(url.split('/')[2]), firstId++), response).catch(() => undefined);
    },
  });
  const code = new Workbench();
  try {
    const requests = sizes.map((size) => `GET ${server.base}/json/${size}\n`).join('\n###\n');
    await code.start({ ...options, files: { 'sizes.http': requests } });
    await use(code, () => firstId);
  } finally {
    await code.close();
    await server.close();
  }
}

/** Resolves once the body has all arrived and is indexed. */
export async function untilIndexed(code) {
  await code.panel.locator('[role=status][aria-busy=false]').waitFor({ timeout: 180_000 });
  await code.panel.locator('[role=tree][aria-busy=false]').waitFor({ timeout: 180_000 });
}
