import assert from 'node:assert/strict';
import fs from 'node:fs';
import { copyExamples } from '../../src/demo/copy-examples';
import { type Demo, startDemo } from '../../src/demo/server';
import { useProject } from '../support/run';

describe('the examples', () => {
  const project = useProject();
  let demo: Demo;
  beforeEach(async () => {
    demo = await startDemo(0);
    await copyExamples(project.folder.root, demo.port);
  });
  afterEach(() => demo.close());

  async function runAll(options = {}) {
    const results = [];
    for (const file of fs.readdirSync(project.folder.root).filter((name) => name.endsWith('.http'))) {
      results.push(...(await project.run(project.folder.read(file), { file, ...options })));
    }
    return results;
  }

  function failures(results, allowed: string[]) {
    return results
      .filter(({ outcome, checks }) => !allowed.includes(outcome) || (outcome === 'passed' && checks.length === 0))
      .map(({ attempt, outcome, error, checks }) => [attempt.source.name, outcome, error?.message, checks]);
  }

  for (const environment of [undefined, 'gothic', 'sea']) {
    it(`pass unattended in ${environment ?? 'no environment'}, each with a check`, async () => {
      const results = await runAll({ environment });
      assert.deepEqual(failures(results, ['passed', 'skipped']), []);
      assert.deepEqual(new Set(results.flatMap(({ skipReason }) => skipReason ?? [])), new Set(['Disabled.']));
    });
  }

  it('pass with a person who answers, in those that need one', async () => {
    const submit = async (url: string, body = '') => {
      assert.match(await (await fetch(url)).text(), /<form method="post">/);
      await (await fetch(url, { method: 'POST', body })).text();
    };
    project.host.ask = async () => '2';
    project.host.namedSecret = async () => 'open-sesame';
    project.host.signIn = {
      reachableUrl: async (url) => url,
      openBrowser: (url) => submit(url),
      showDeviceCode: ({ url, userCode }) => submit(url, `user_code=${userCode}`),
    };
    const signIn = await project.run(project.folder.read('sign-in.http'), {
      file: 'sign-in.http',
      includeDisabled: true,
    });
    const prompts = await project.run(project.folder.read('variables.http'), {
      file: 'variables.http',
      includeDisabled: true,
    });
    assert.deepEqual(failures([...signIn, ...prompts], ['passed']), []);
  });

  it('are refused by the demo when the credentials are wrong', async () => {
    const wrong = { password: 'wrong-1', clientSecret: 'wrong-2', awsSecret: 'wrong-3' };
    project.write({ 'http-client.private.env.json': JSON.stringify({ $shared: wrong }) });
    const results = await project.run(project.folder.read('sign-in.http'), { file: 'sign-in.http' });
    assert.deepEqual(
      results.filter(({ outcome }) => outcome === 'passed'),
      [],
    );
    assert.ok(results.filter(({ outcome }) => outcome === 'failed').length >= 5);
  });

  it('are copied again without touching a file that was edited', async () => {
    project.write({ 'basics.http': 'mine' });
    fs.rmSync(project.folder.path('tests.http'));
    await copyExamples(project.folder.root, demo.port);
    assert.equal(project.folder.read('basics.http').toString(), 'mine');
    assert.ok(project.folder.has('tests.http'));
  });
});
