import assert from 'node:assert/strict';
import { ExchangeState } from '../../../src/editor/panel/exchange-state';
import { screenOf } from '../../../src/editor/panel/screen';
import { sentRequestsOf } from '../../../src/editor/panel/sent-requests';
import { TransferError } from '../../../src/errors';
import { bodyOf } from '../../../src/prepare/request';
import { attemptOf, responseOf, resultOf } from './support';

const SECRET = 'hunter-two-secret';

function stateWith(bodyText: string) {
  const attempt = attemptOf();
  attempt.secrets.add(SECRET);
  const sent = { method: 'POST', url: `http://localhost/?key=${SECRET}`, headers: [{ name: 'Key', value: SECRET }] };
  const body = bodyOf([{ bytes: Buffer.from(bodyText) }, { file: '/big.bin', size: 5e9 }]);
  const head = responseOf('');
  const hop = { ...head, body: undefined, sent: { ...sent, bodyLength: body.length }, interim: [] };
  const location = { file: '/a.http', line: 1 };
  return ExchangeState.of(
    resultOf(attempt, {
      request: { ...sent, body, version: '1.1' },
      response: { ...head, hops: [{ ...hop, url: '', timings: { start: 0, wait: 1 }, reusedConnection: false }] },
      error: new TransferError(`No luck with ${SECRET}`),
      notes: [SECRET, 'x'.repeat(19_990) + SECRET],
      logs: [{ level: 'log', text: SECRET }],
      checks: [{ name: SECRET, passed: false, location, message: SECRET, expected: SECRET, actual: SECRET }],
    }),
  );
}

describe('what the webview is told', () => {
  it('holds no part of a secret, also where text is cut', () => {
    const state = stateWith('x'.repeat(99_990) + SECRET.repeat(5));
    assert.doesNotMatch(JSON.stringify([screenOf(state, 1), sentRequestsOf(state, false)]), /hunter/);
  });

  it('holds the request as it went out once secrets are revealed', () => {
    assert.deepEqual(sentRequestsOf(stateWith(`pass=${SECRET}`), true), {
      hasSecrets: true,
      requests: [
        {
          line: `POST http://localhost/?key=${SECRET} HTTP/1.1`,
          headers: [{ name: 'Key', value: SECRET }],
          body: [
            { text: `pass=${SECRET}`, isRemark: false },
            { text: '‹5.0 GB from /big.bin›', isRemark: true },
          ],
        },
      ],
    });
  });
});
