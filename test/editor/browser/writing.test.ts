import assert from 'node:assert/strict';
import fs from 'node:fs';
import { json, startServer, type TestServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { START_MS, useWorkbench } from '../support/workbench';

const BODY = '{"id":12345678901234567890, // exact\n"price":1.10,"tags":[{{n}}]}';
const LAID_OUT = '{\n  "id": 12345678901234567890, // exact\n  "price": 1.10,\n  "tags": [\n    {{n}}\n  ]\n}';

describe('writing requests', () => {
  let server: TestServer;
  before(async () => {
    server = await startServer({
      login: (_, response) => json(response, '{}', 200, { 'Set-Cookie': ['one=1', 'two=2', 'three=3'] }),
    });
  });
  after(() => server.close());
  const post = (body: string) => `@n = 7\n\nPOST ${server.base}/json\nContent-Type: application/json\n\n${body}\n`;
  const code = useWorkbench(() => ({
    files: {
      'command.http': post(BODY),
      'action.http': post(BODY),
      'document.http': post(BODY).replace('POST ', 'post   '),
      'broken.http': post('{"a":1\n"b":2}'),
      'typing.http': `@base = ${server.base}\n\n### First\n`,
      'steps.md': `1. Send:\n\n   \`\`\`http\n   PUT ${server.base}/fence\n   X-One: 1\n\n   a:\n     b: 1\n   \`\`\`\n`,
      'guide.rest': 'Guide\n=====\n\nWords, as in::\n\n  GET https://example.com\n',
      'typo.rest': `Users\n=====\n\nGte ${server.base}/users\n`,
      'prompts.http': `# @prompt city\n# @prompt sessionId\nGET ${server.base}/{{city}}/{{sessionId}}\n`,
      'cookies.http': `GET ${server.base}/login\n\n###\nGET ${server.base}/me\n`,
    },
    settings: { 'editor.tabSize': 2, 'editor.detectIndentation': false },
  }));
  const line = (text: string | RegExp) => code.page.locator('.view-line', { hasText: text }).first();
  const suggestions = () => code.page.locator('.suggest-widget.visible .monaco-list-row');
  const language = (name: string) => code.page.locator('[id="status.editor.mode"]', { hasText: name }).waitFor();
  const focused = () => code.page.locator('.editor-instance .monaco-editor.focused').waitFor();
  const open = async (file: string) => {
    await code.runCommand('View: Close All Editor Groups');
    await code.openFile(file);
    await focused();
  };
  const saves = (file: string, text: string) =>
    eventually(async () => {
      await code.page.keyboard.press('ControlOrMeta+S');
      assert.equal(fs.readFileSync(code.path(file), 'utf8'), text);
    });
  const sent = async (act: () => Promise<unknown>) => {
    const count = server.seen.length;
    await act();
    await eventually(() => assert.equal(server.seen.length, count + 1));
    return server.last();
  };
  const paste = async (text: string) => {
    await code.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await code.page.keyboard.press('ControlOrMeta+V');
  };

  it('formats a JSON body by command, which sends the same but for white space', async () => {
    const before = await sent(() => code.clickLens());
    await code.lens(/200\sOK/).waitFor();
    await line('price').click();
    await code.runCommand('Reqline: Format JSON body');
    await saves('command.http', post(LAID_OUT));
    const { body } = await sent(() => code.clickLens());
    assert.notEqual(body, before.body);
    assert.equal(body.replace(/\s/g, ''), before.body.replace(/\s/g, ''));
  });

  it('formats a JSON body by its code action', async () => {
    await open('action.http');
    await line('price').click({ position: { x: 20, y: 5 } });
    await code.page.keyboard.press('ControlOrMeta+.');
    await code.page.locator('.action-widget .focused', { hasText: 'Format JSON body' }).waitFor();
    await code.page.keyboard.press('Enter');
    await line(/"price":\s1/).waitFor();
    await saves('action.http', post(LAID_OUT));
  });

  it('says why it leaves a body alone', async () => {
    await open('broken.http');
    await line('"b"').click();
    await code.runCommand('Reqline: Format JSON body');
    await code.notification('not formatted: in line 7, a comma or } is missing').waitFor();
    await line('{"a":1').waitFor();
    await code.runCommand('Notifications: Clear All Notifications');
  });

  it('formats bodies with the document only once the setting asks for it', async () => {
    await open('document.http');
    await code.runCommand('Format Document');
    await line(/^POST/).waitFor();
    await saves('document.http', post(BODY));
    code.write({ '.vscode/settings.json': '{"reqline.format.jsonBodies": true}' });
    await eventually(async () => {
      await code.runCommand('Format Document');
      await line(/"price":\s1/).waitFor({ timeout: 2000 });
    });
    await saves('document.http', post(LAID_OUT));
  });

  it('completes a method before its snippet, past the braces, and with one separator', async () => {
    const { keyboard } = code.page;
    const offers = (...wanted: string[]) =>
      eventually(async () => {
        const labels = await suggestions().locator('.label-name').allInnerTexts();
        assert.deepEqual(labels.slice(0, wanted.length), wanted);
      });
    await open('typing.http');
    await keyboard.press('ControlOrMeta+End');
    await keyboard.type('po');
    await offers('POST', 'post');
    await keyboard.press('Enter');
    await keyboard.type('{{ba');
    await offers('base');
    await keyboard.press('Enter');
    await keyboard.type('/a');
    await keyboard.press('Escape');
    await keyboard.insertText('\nContent-Type: p');
    await keyboard.press('Control+Space');
    await suggestions().filter({ hasText: 'text/plain' }).waitFor();
    assert.equal(await suggestions().locator('.codicon-symbol-snippet').count(), 0);
    await suggestions().filter({ hasText: 'text/plain' }).click();
    await keyboard.insertText('\n\n### Second\n');
    await keyboard.type('del');
    await offers('DELETE', 'delete');
    await suggestions().filter({ hasText: 'A DELETE request' }).click();
    await saves(
      'typing.http',
      `@base = ${server.base}\n\n### First\nPOST {{base}}/a\nContent-Type: text/plain\n\n### Second\nDELETE https://example.com\n`,
    );
  });

  it('lists the snippets under Insert Snippet too', async () => {
    await code.runCommand('Snippets: Insert Snippet');
    await code.page.getByPlaceholder('Select a snippet').fill('Status assertion');
    await code.pick('Status assertion');
    await line(/status\s==\s200/).waitFor();
    await code.runCommand('File: Revert File');
    await line(/status\s==\s200/).waitFor({ state: 'hidden' });
  });

  describe('in an untitled document', () => {
    beforeEach(async () => {
      await code.runCommand('View: Close All Editor Groups');
      await code.runCommand('File: New Untitled Text File');
      await focused();
    });
    afterEach(async () => {
      await code.page.locator('.tab', { hasText: 'Untitled' }).click();
      await code.runCommand('View: Revert and Close Editor');
    });

    it('sends what was typed by its key', async () => {
      await code.page.keyboard.type(`GET ${server.base}/typed`);
      await language('HTTP');
      assert.equal((await sent(() => code.page.keyboard.press('ControlOrMeta+Alt+R'))).url, '/typed');
    });

    it('sends what was pasted by its lens', async () => {
      await paste(`POST ${server.base}/pasted\nContent-Type: application/json\n\n${LAID_OUT.replace('{{n}}', '1')}`);
      assert.equal((await sent(() => code.clickLens())).url, '/pasted');
    });

    it('gives way to other text, and to the choice of the user', async () => {
      const replace = async (text: string) => {
        await code.page.keyboard.press('ControlOrMeta+A');
        await paste(text);
      };
      await paste(`GET ${server.base}/a`);
      await language('HTTP');
      await replace('Get milk and eggs');
      await language('Plain Text');
      await replace(`GET ${server.base}/b`);
      await language('HTTP');
      await code.runCommand('Change Language Mode');
      await code.quickInput.fill('plaintext');
      await code.pick('Plain Text');
      await language('Plain Text');
      await code.page.keyboard.type('/more');
      // Changes are looked at in order, so those above have been once this one has.
      await code.runCommand('File: New Untitled Text File');
      await code.page.locator('.tab.active', { hasText: 'Untitled-2' }).waitFor();
      await focused();
      await paste(`GET ${server.base}/c`);
      await language('HTTP');
      await code.runCommand('View: Revert and Close Editor');
      await line('/b/more').waitFor();
      await language('Plain Text');
    });
  });

  it('sends a fence in a Markdown list without its indentation', async () => {
    await open('steps.md');
    const { headers, body } = await sent(() => code.clickLens());
    assert.deepEqual([headers['x-one'], body], ['1', 'a:\n  b: 1']);
  });

  it('leaves reStructuredText alone, but not a request file with a typo', async () => {
    const rows = (selector: string, name: string) =>
      code.page.locator(`${selector} .monaco-list-row`, { hasText: name });
    const requests = '.pane:has(.pane-header[aria-label^="Requests"])';
    await open('guide.rest');
    await code.page.locator('.tab.active').dblclick();
    await code.openFile('typo.rest');
    await code.runCommand('Problems: Focus on Problems View');
    await rows('.markers-panel', 'typo.rest').waitFor();
    assert.equal(await rows('.markers-panel', 'guide.rest').count(), 0);
    await code.runCommand('View: Toggle Panel Visibility');
    await code.runCommand('Testing: Focus on Test Explorer View');
    await rows('.test-explorer', 'typo.rest').waitFor();
    assert.equal(await rows('.test-explorer', 'guide.rest').count(), 0);
    await code.runCommand('Focus on Requests View');
    await rows(requests, 'typo.rest').waitFor();
    assert.equal(await rows(requests, 'guide.rest').count(), 0);
    code.write({ 'guide.rest': `GET ${server.base}/now\n` });
    await rows(requests, 'guide.rest').waitFor();
  });

  it('deletes one cookie, by its lens or by name', async () => {
    await open('cookies.http');
    await code.clickLens();
    await code.lens(/200\sOK/).waitFor();
    await code.runCommand('Reqline: Show cookies');
    await line('three=3').waitFor();
    await eventually(async () => assert.equal(await code.lens('Delete').count(), 3));
    await code.clickLens('Delete', 1);
    await line(/^2\scookies/).waitFor();
    await code.runCommand('Reqline: Delete cookie');
    await code.pick('three');
    await line(/^1\scookie/).waitFor();
    await open('cookies.http');
    assert.equal((await sent(() => code.clickLens('Send request', 1))).headers.cookie, 'one=1');
  });

  it('remembers the answer to a prompt over a restart, unless it is secret', async function () {
    this.timeout(START_MS);
    const answer = async (name: string, offered: string, text: string) => {
      await code.page.locator('.quick-input-title', { hasText: `Value for ${name}` }).waitFor();
      assert.equal(await code.quickInput.inputValue(), offered);
      await code.answer(text);
    };
    const send = async (offered: string, city: string) => {
      await open('prompts.http');
      const { url } = await sent(async () => {
        await code.clickLens();
        await answer('city', offered, city);
        await answer('sessionId', '', 's-1');
      });
      assert.equal(url, `/${city}/s-1`);
      await code.lens(/200\sOK/).waitFor();
    };
    await send('', 'Oslo');
    await code.restart();
    await send('Oslo', 'Bergen');
    await code.runCommand('Reqline: Forget prompt answers');
    await code.notification('forgotten').waitFor();
    await send('', 'Oslo');
  });
});
