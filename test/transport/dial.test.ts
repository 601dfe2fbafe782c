import assert from 'node:assert/strict';
import dns from 'node:dns/promises';
import { syncBuiltinESMExports } from 'node:module';
import { useRig } from './rig';

describe('connecting by name', () => {
  const rig = useRig();

  /** No test may ask a real name server. */
  function resolveWith(lookup: () => Promise<unknown>) {
    const install = (replacement: unknown) => {
      Object.assign(dns, { lookup: replacement });
      syncBuiltinESMExports();
    };
    const original = dns.lookup;
    rig.afterTest(() => install(original));
    install(lookup);
  }

  it('tries each address, and times the lookup', async () => {
    const { host, port } = new URL(await rig.serve());
    resolveWith(async () => [
      { address: '::1', family: 6 },
      { address: '127.0.0.1', family: 4 },
    ]);
    const { hops } = await rig.send(`http://api.test:${port}/`);
    assert.deepEqual([hops[0].remoteAddress, rig.seen[0].headers.host], [host, `api.test:${port}`]);
    assert.ok('dns' in hops[0].timings);
  });

  it('explains a name that is not found', async () => {
    resolveWith(() => Promise.reject(Object.assign(new Error('getaddrinfo'), { code: 'ENOTFOUND' })));
    assert.match((await rig.send('http://api.test/')).message, /api.test:80: the host name was not found. Check/);
  });

  it('does not wait past the limit for a lookup', async () => {
    resolveWith(() => new Promise(() => undefined));
    assert.match((await rig.send('http://api.test/', { connectTimeoutMs: 20 })).message, /timed out after 20 ms/);
  });
});
