import assert from 'node:assert/strict';
import { Recall } from '../../src/panel/tabs/recall';

describe('recalling messages', () => {
  const recallOf = (...messages: string[]) => {
    const recall = new Recall();
    for (const message of messages) recall.add(message);
    return recall;
  };

  it('steps through each message once, and back to the draft', () => {
    const recall = recallOf('a', 'b', 'a');
    const steps = [recall.step('earlier', 'draft'), recall.step('earlier', 'a'), recall.step('earlier', 'b')];
    steps.push(recall.step('later', 'b'), recall.step('later', 'a'), recall.step('later', 'draft'));
    assert.deepEqual(steps, ['a', 'b', undefined, 'a', 'draft', undefined]);
  });

  it('keeps a recalled message that was changed', () => {
    const recall = recallOf('a');
    recall.step('earlier', '');
    assert.deepEqual([recall.step('earlier', 'ab'), recall.step('later', 'a')], ['a', 'ab']);
  });
});
