import assert from 'node:assert/strict';
import { json } from '../support/server';
import { hasTerminal, needs, useCommand } from './support';

describe('signing in from the command', () => {
  const command = useCommand({
    token: (_, response) => json(response, '{"access_token":"t0ken-value","token_type":"Bearer","expires_in":600}'),
    device: (_, response) =>
      json(
        response,
        '{"device_code":"d","user_code":"WXYZ-1234","verification_uri":"https://id.test/device","expires_in":60,"interval":0.05}',
      ),
  });
  const REQUEST = 'GET $BASE/me?t={{$auth.token("id")}}\n###\n';
  const configure = (grant: string) => {
    const id = { Type: 'OAuth2', 'Grant Type': grant, 'Client ID': 'c', 'Token URL': '$BASE/token' };
    const urls = { 'Device Auth URL': '$BASE/device', 'Auth URL': '$BASE/authorize' };
    command.write({
      'http-client.env.json': JSON.stringify({ $shared: { Security: { Auth: { id: { ...id, ...urls } } } } }),
      'a.http': REQUEST + REQUEST,
    });
  };

  it('prints the device code, and keeps the token for the run, masked', async () => {
    configure('Device Authorization');
    const { stdout, stderr } = await command.reqline(['run', 'a.http']);
    assert.match(stderr, /open https:\/\/id\.test\/device and enter the code WXYZ-1234/);
    assert.deepEqual(command.server.urls(), ['/device', '/token', '/me?t=t0ken-value', '/me?t=t0ken-value']);
    assert.doesNotMatch(stdout, /t0ken/);
  });

  it('does not wait for a browser without a terminal', async () => {
    configure('Authorization Code');
    const { status, stderr } = await command.reqline(['run', 'a.http']);
    assert.equal(status, 2);
    assert.match(stderr, /needs a terminal/);
  });

  needs(hasTerminal)('prints the address for a browser on a terminal', async () => {
    configure('Authorization Code');
    const running = command.onTerminal('reqline run a.http');
    await running.printed(/open this address in a browser:\s+http:\S+\/authorize\?\S*state=/);
    running.child.stdin.write('\x03');
    assert.equal((await running.ended).status, 130);
  });
});
