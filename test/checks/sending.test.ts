import assert from 'node:assert/strict';
import { useProject } from '../support/run';

describe('checks in a run', () => {
  const project = useProject({ crash: (_request, response) => void response.writeHead(500).end('OK') });
  const outcomeOf = async (text) => (await project.run(text)).at(-1).outcome;

  it('sends nothing for a status that is no number or class', async () => {
    const { message, location } = await project.refused('POST $BASE/\n\n?? status != error');
    assert.match(message, /not with error/);
    assert.equal(location.line, 3);
  });

  it('sends nothing where a placeholder gives no number or class', async () => {
    for (const [above, assertion] of [
      ['@bad = 500 # note', 'status != {{bad}}'],
      ['@bad =', 'duration != {{bad}}'],
      ['< {% request.variables.set("bad", "error") %}', 'status != {{bad}}'],
    ]) {
      const { message, location } = await project.refused(`${above}\nPOST $BASE/\n\n?? ${assertion}`);
      assert.match(message, /is compared with a number/);
      assert.equal(location.line, 4);
    }
  });

  it('fills in nested placeholders, also in quotes', async () => {
    const definitions = '@which = Code\n@wantedCode = 500\n@wordCode = OK\n';
    await project.sent(
      `${definitions}GET $BASE/crash\n\n?? status == {{wanted{{which}}}}\n?? body == "{{word{{which}}}}"`,
    );
  });

  it('takes a class from a variable, and a status that a handler sets over a stale one', async () => {
    await project.sent('@wanted = 2xx\nGET $BASE/\n\n?? status == {{wanted}} # success');
    const setting = (value) => `{% client.global.set("wanted", ${value}) %}`;
    await project.sent(`< ${setting('"none"')}\nGET $BASE/\n\n> ${setting(200)}\n?? status == {{wanted}}`);
  });

  it('fails for a status from the response that is no number', async () => {
    assert.equal(await outcomeOf('# @name a\nGET $BASE/crash\n\n?? status != {{a.response.body.*}}'), 'failed');
  });

  it('fails where a variable of the same value is compared as text', async () => {
    assert.equal(await outcomeOf('@bad = 500\nGET $BASE/crash\n\n?? js response.status !== bad'), 'failed');
    assert.equal(await outcomeOf('@bad = 500\nGET $BASE/\n\n?? js response.status !== bad'), 'passed');
  });

  it('sends nothing after an error that a script before the request does not await', async () => {
    assert.match((await project.refused('< {% (async () => null.a)() %}\nPOST $BASE/')).message, /TypeError/);
  });
});
