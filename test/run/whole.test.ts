import assert from 'node:assert/strict';
import { useProject } from '../support/run';

const PART = 'Content-Disposition: form-data; name="f"';

describe('a request is sent whole, or not at all', () => {
  const project = useProject();
  const upload = (type: string, body: string) => `@type = ${type}\nPOST $BASE/\nContent-Type: {{type}}\n\n${body}`;

  for (const [text, reason] of [
    ['PUT $BASE/\nContent-Type: text/markdown\n\nIntro\n\n### Chapter\n\nMore', /`< file`/],
    ['@book = {\n  "id": 1\n\n###\nPOST $BASE/\n\n{{book}}', /never closed/],
    [upload('multipart/form-data', `--B\n${PART}\n\na\n--B--`), /no boundary/],
    [upload('multipart/form-data; boundary=C', `--B\n${PART}\n\na\n--B--`), /does not match the boundary/],
    [upload('multipart/form-data; boundary=B', `--B\n${PART}\na\n--B--`), /blank line/],
  ] as const) {
    it(`stops at ${JSON.stringify(text)}`, async () => {
      const result = (await project.run(text)).find(({ attempt }) => attempt.source.method !== '');
      assert.match(result?.error?.message ?? '', reason);
      assert.deepEqual(project.server.seen, []);
    });
  }

  it('sends `###` inside a part', async () => {
    const body = `--B\n${PART}\n\n### Chapter\n--B--`;
    const sent = await project.sent(upload('multipart/form-data; boundary=B', body));
    assert.equal(sent.body, `${body}\n`.replaceAll('\n', '\r\n'));
  });

  it('ends JSON lines with a line end, wherever their Content-Type comes from', async () => {
    assert.equal((await project.sent(upload('application/json', '{"a":1}\n{"b":2}'))).body, '{"a":1}\n{"b":2}\n');
  });
});
