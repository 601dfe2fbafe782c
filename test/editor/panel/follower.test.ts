import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { ExchangeState } from '../../../src/editor/panel/exchange-state';
import { Follower } from '../../../src/editor/panel/follower';
import type { Attempt, RequestResult } from '../../../src/run/events';
import { eventually } from '../support/eventually';
import { attemptOf, responseOf, resultOf } from './support';

describe('Follower', () => {
  let shown: ExchangeState[];
  let follower: Follower;
  let withdrawn: ExchangeState[];
  let isAsking: boolean;
  const states = new Map<Attempt, ExchangeState>();
  const ids = () => shown.map(({ attempt }) => attempt.id);
  const start = (id: number, runId: number, isPrerequisite = false) => {
    const attempt = attemptOf({ id, runId, isPrerequisite });
    states.set(attempt, new ExchangeState(attempt));
    follower.follow('start', states.get(attempt)!);
    return attempt;
  };
  const finish = (attempt: Attempt, details: Partial<RequestResult> = {}) => {
    states.get(attempt)!.apply({ type: 'finish', attempt, result: resultOf(attempt, details) });
    follower.follow('finish', states.get(attempt)!);
  };

  beforeEach(() => {
    shown = [];
    withdrawn = [];
    isAsking = false;
    follower = new Follower({
      prepare: () => undefined,
      show: (state) => shown.push(state),
      update: () => undefined,
      withdraw: (state) => withdrawn.push(state),
      isAsking: () => isAsking,
    });
  });
  afterEach(() => follower.stopFollowing());

  it('shows a quick request only with its response, and a slow one while it is sent', async () => {
    const quick = start(1, 1);
    assert.deepEqual(ids(), []);
    finish(quick);
    assert.deepEqual(ids(), [1]);
    start(2, 2);
    await eventually(() => assert.deepEqual(ids(), [1, 2]));
  });

  it('shows nothing of a request that is called off, and takes it back if it was already shown', async () => {
    finish(start(1, 1), { outcome: 'cancelled' });
    assert.deepEqual(ids(), []);
    const slow = start(2, 2);
    await eventually(() => assert.deepEqual(ids(), [2]));
    finish(slow, { outcome: 'cancelled' });
    assert.equal(withdrawn.at(-1), shown[0]);
  });

  it('takes back a request that is called off after the user has opened it', () => {
    const opened = start(1, 1);
    follower.stopFollowing();
    finish(opened, { outcome: 'cancelled' });
    assert.deepEqual(withdrawn, [states.get(opened)]);
  });

  it('waits with "Sending…" until a prompt is answered', async () => {
    isAsking = true;
    start(1, 1);
    await setTimeout(400);
    assert.deepEqual(ids(), []);
    isAsking = false;
    await eventually(() => assert.deepEqual(ids(), [1]));
  });

  it('stays with the latest send, whatever older sends and runs go on to do', () => {
    const older = start(1, 1);
    finish(start(2, 2));
    finish(older);
    finish(start(3, 1));
    assert.deepEqual(ids(), [2]);
  });

  it('passes over a prerequisite that works, and shows the one that fails', () => {
    const first = start(1, 1);
    finish(start(2, 1, true));
    finish(first);
    const second = start(3, 2);
    const middle = start(4, 2, true);
    finish(start(5, 2, true), { outcome: 'errored' });
    finish(middle, { outcome: 'skipped' });
    finish(second, { outcome: 'skipped' });
    assert.deepEqual(ids(), [1, 5]);
    assert.equal(shown[1].asked, second);
  });

  it('shows few responses of a fast run, ends on the last that was sent, and keeps no other body', async () => {
    const responses = Array.from({ length: 50 }, () => responseOf('{}'));
    const files = await Promise.all(responses.map(({ body }) => body.toFile()));
    for (const [index, response] of responses.entries()) {
      finish(start(index + 1, 1), { response });
      response.body.release();
    }
    finish(start(51, 1), { outcome: 'skipped' });
    assert.deepEqual(files.filter(fs.existsSync), files.slice(-1));
    await eventually(() => assert.deepEqual(ids(), [1, 50]));
    assert.deepEqual(files.filter(fs.existsSync), []);
  });
});
