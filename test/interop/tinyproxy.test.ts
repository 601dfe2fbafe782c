import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import http2 from 'node:http2';
import { requirePrograms } from '../support/required';
import { useCertificates } from '../support/tls';
import { useRig } from '../transport/rig';
import { freePorts, PROGRAM_ENVIRONMENT, usePrograms } from './programs';

describe('with tinyproxy', () => {
  const rig = useRig();
  const certificates = useCertificates();
  const programs = usePrograms();
  let port: number;
  const via = (login: string) => ({
    proxy: { forcedUrl: `http://${login}127.0.0.1:${port}`, bypass: [], variables: {} },
    tls: { caFiles: [certificates().authority.certFile] },
  });

  before(async function () {
    requirePrograms(this, 'tinyproxy-bin', () => execFileSync('tinyproxy', ['-v'], { env: PROGRAM_ENVIRONMENT }));
    [port] = await freePorts(1);
    fs.writeFileSync(programs.path('conf'), `Port ${port}\nListen 127.0.0.1\nTimeout 30\nBasicAuth ann secret\n`);
    await programs.start(port, 'tinyproxy', '-d', '-c', programs.path('conf'));
  });

  it('forwards http, request after request', async () => {
    const origin = await rig.serve();
    for (const body of ['one', 'two', 'three']) {
      const { text, error } = await rig.send(`${origin}/a?b`, { method: 'POST', body, ...via('ann:secret@') });
      assert.deepEqual([error, text, `${rig.seen.at(-1)?.body}`], [undefined, 'ok', body]);
    }
    assert.match(String(rig.seen[0].headers.via), /tinyproxy/);
    assert.equal((await rig.send(origin, via(''))).response?.status, 407);
  });

  it('tunnels both versions over TLS', async () => {
    const server = http2
      .createSecureServer({ ...certificates().server, allowHTTP1: true })
      .on('request', rig.recording());
    const url = `https://127.0.0.1:${await rig.listen(server)}/`;
    for (const version of ['1.1', '2'] as const) {
      const { response, hops } = await rig.send(url, { version, ...via('ann:secret@') });
      assert.deepEqual([response?.httpVersion, hops[0].remoteAddress], [version, `127.0.0.1:${port}`]);
    }
    assert.match((await rig.send(url, via(''))).message, /refused a tunnel .* 407/);
  });
});
