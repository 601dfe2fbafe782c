// 1,000 sends in one editor window, with the response panel open: what the extension host holds afterwards.
import assert from 'node:assert/strict';
import { json, startServer } from '../test/support/server.ts';
import { inExtensionHost } from './support/in-extension-host.mjs';
import { checkTarget, MIB } from './support/report.mjs';

const SENDS = 1000;
/** Enough to fill the history, so that the idle level is that of a window in use. */
const WARM_UPS = 200;
/** Keeping as little as 3 KB of each send would exceed this. */
const NOISE_MIB = 3;

const listOf = (bytes) => JSON.stringify(Array.from({ length: bytes / 50 }, () => 'x'.repeat(47)));
const [small, large] = [listOf(10_000), listOf(3_000_000)];
const server = await startServer({
  small: (_, response) => json(response, small),
  large: (_, response) => json(response, large),
  missing: (_, response) => json(response, '{}', 404),
  cut: (_, response) => response.writeHead(200).write('[', () => response.destroy()),
});
// The server closes no idle connection, so that it cannot hide one that the client has lost.
server.server.keepAliveTimeout = 0;

const paths = ['large', 'missing', 'cut', ...Array(7).fill('small')];
const text = paths.map((name, index) => `###\nGET ${server.base}/${name}/${index}\n`).join('\n');
const { idle, after } = await inExtensionHost('sends', { text, warmUps: WARM_UPS, sends: SENDS });
await server.close();
assert.equal(server.seen.length, WARM_UPS + SENDS);

console.log(`\nAfter ${SENDS.toLocaleString('en')} sends: 10 KB, 3 MB, 404 and cut short; the limit is the idle level`);
checkTarget(
  `heap and buffers (${NOISE_MIB} MiB of noise allowed)`,
  after.memory / MIB,
  idle.memory / MIB + NOISE_MIB,
  ' MiB',
);
checkTarget('sockets', after.sockets, idle.sockets, '');
checkTarget('temporary files', after.temporaryFiles, idle.temporaryFiles, '');
