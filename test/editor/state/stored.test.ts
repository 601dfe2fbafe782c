import assert from 'node:assert/strict';
import { EnvironmentStore } from '../../../src/editor/environment-store';
import { PromptAnswers } from '../../../src/editor/prompt-answers';
import { useProject } from '../../support/run';

/** Keeps JSON, as the editor's storage does. */
function stateWith(stored: Record<string, unknown> = {}) {
  return {
    stored,
    get: (key: string) => stored[key],
    update: async (key: string, value: unknown) => {
      if (value === undefined) delete stored[key];
      else stored[key] = JSON.parse(JSON.stringify(value));
    },
  };
}

describe('the stored environments', () => {
  it('are one for each place, where none is a choice too', async () => {
    const state = stateWith();
    const store = new EnvironmentStore(state);
    await store.choose(['a'], 'dev');
    await store.choose(['b'], undefined);
    assert.deepEqual(state.stored, { 'environment.v2': { version: 2, chosen: { a: 'dev', b: null } } });
    assert.deepEqual([store.of(['c', 'a']), store.of(['b', 'a']), store.of(['c'])], ['dev', undefined, undefined]);
  });

  it('take over the choice of version 1, but not over a later one', async () => {
    const state = stateWith({ 'environment.v1': 'prod' });
    const store = new EnvironmentStore(state);
    assert.equal(store.of(['a']), 'prod');
    await store.choose(['b'], 'dev');
    await store.carryOver(['a', 'b']);
    assert.deepEqual(state.stored, { 'environment.v2': { version: 2, chosen: { a: 'prod', b: 'dev' } } });
    assert.equal(store.of(['c']), undefined);
  });
});

describe('the answers to prompts', () => {
  const question = (name: string, more = {}) => ({ name, masked: false, ...more });

  it('are kept for each prompt, with a version', async () => {
    const state = stateWith();
    await new PromptAnswers(state).remember(question('id'), '1');
    await new PromptAnswers(state).remember(question('id'), '2');
    const answers = new PromptAnswers(state);
    assert.equal(answers.lastTo(question('id')), '2');
    assert.equal(answers.lastTo(question('id', { hint: 'Of the order' })), undefined);
    assert.deepEqual(state.stored.promptAnswers, { version: 1, answers: [['["id",null,null,null]', '2']] });
    await answers.remember(question('id'), '');
    assert.equal(answers.lastTo(question('id')), undefined);
  });

  it('are never stored for a secret', async () => {
    const state = stateWith();
    const secrets = [
      question('code', { masked: true }),
      question('code', { hint: 'The OTP from your phone' }),
      ...['apiKey', 'db_pw', 'sessionId', 'Your PIN, please', 'otpCode', 'Authorization'].map((name) => question(name)),
    ];
    for (const secret of secrets) await new PromptAnswers(state).remember(secret, 'hunter2');
    assert.deepEqual(state.stored, {});
  });

  it('are the last 200, of a bounded length', async () => {
    const answers = new PromptAnswers(stateWith());
    for (let number = 0; number <= 200; number++) await answers.remember(question(`q${number}`), 'a');
    await answers.remember(question('long'), 'a'.repeat(2001));
    assert.deepEqual(
      ['q0', 'q1', 'long'].map((name) => answers.lastTo(question(name))),
      [undefined, 'a', undefined],
    );
  });

  it('are none if the stored form is unknown', () => {
    for (const promptAnswers of [
      { version: 2, answers: [['["id",null,null,null]', '2']] },
      { version: 1, answers: [7] },
      7,
    ])
      assert.equal(new PromptAnswers(stateWith({ promptAnswers })).lastTo(question('id')), undefined);
  });
});

describe('the answer to a prompt with a harmless name', () => {
  const project = useProject();
  const isStored = async (text: string, answer = 'a b&c') => {
    const state = stateWith();
    const answers = new PromptAnswers(state);
    const { signal } = new AbortController();
    project.host.ask = async (question, run) => {
      answers.note(question, answer, run);
      return answer;
    };
    await project.run(`${text}\n\n###\n# @name first\nGET $BASE/first`, {
      signal,
      listener: (event) => answers.follow(event, signal),
    });
    return JSON.stringify(state.stored).includes(JSON.stringify(answer));
  };

  it('is stored when its request leaves', async () => {
    assert.ok(await isStored('# @prompt x\nGET $BASE/{{x}}\nAuthorization: Bearer a1b', '1'));
    assert.ok(await isStored('# @prompt x\n# @ref first\nPOST $BASE\n\n{"user": "{{x}}", "password": "p"}'));
    assert.ok(await isStored('GET $BASE\nAuthorization: Basic {{$input Who}}:pw', 'ann'));
  });

  for (const [place, text] of Object.entries({
    'a bearer token': '# @prompt x\n# @ref first\nGET $BASE\nAuthorization: Bearer {{x}}',
    'a Basic password': '@login = ann:{{$input Enter it}}\n\n###\nGET $BASE\nAuthorization: Basic {{login}}',
    'a Digest password': '# @prompt x\nGET $BASE\nAuthorization: Digest ann {{x}}',
    'an API key': '# @prompt x\nGET $BASE\nX-Api-Key: {{x}}',
    'a token in the query': '# @prompt x\nGET $BASE/?access_token={{x}}',
    'a password in JSON': '# @prompt x\nPOST $BASE\nContent-Type: application/json\n\n{"password": "{{x}}"}',
    'a password in a form': '# @prompt x\nPOST $BASE\nContent-Type: application/x-www-form-urlencoded\n\npwd={{x}}',
    'part of a request that is not logged': '# @no-log\n# @prompt x\nGET $BASE/{{x}}',
    'part of a request that never left': '# @prompt x\nGET $BASE/{{x}}/{{missing}}',
  }))
    it(`is not stored as ${place}`, async () => assert.equal(await isStored(text), false));
});
