import assert from 'node:assert/strict';
import { startServer, type Answer, type TestServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { useWorkbench } from '../support/workbench';
import type { Files } from '../support/write-files';

export const answerWith =
  (contentType: string, body: string | Buffer, headers = {}): Answer =>
  (_, response) =>
    response.writeHead(200, { 'Content-Type': contentType, ...headers }).end(body);

/** A window and a server for the enclosing `describe`. `$BASE` in a request is the server. */
export function usePanel(routes: Record<string, Answer>, files: Files = {}) {
  let server: TestServer;
  let count = 0;
  const code = useWorkbench(async () => {
    server = await startServer(routes);
    return { files: { 'start.http': '', ...files } };
  });
  after(() => server.close());

  const body = () => code.panel.getByRole('tree', { name: 'Response body' });
  const rows = () => body().getByRole('treeitem').allTextContents();
  const editor = () => code.page.locator('.editor-instance .monaco-editor').first();
  // The editor adds lines to the page in any order.
  const editorText = () =>
    editor()
      .locator('.view-line')
      .evaluateAll((lines) =>
        lines
          .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
          .map((line) => line.textContent?.replaceAll('\xa0', ' '))
          .join('\n'),
      );
  return {
    code,
    editorText,
    editorShows: (text: string) =>
      eventually(async () => assert.ok((await editorText()).includes(text), await editorText())),
    body,
    rows,
    server: () => server,
    status: () => code.panel.getByRole('status', { name: 'Response status' }),
    row: (text: string) => body().getByRole('treeitem').filter({ hasText: text }).first(),
    button: (name: string) => code.panel.getByRole('button', { name, exact: true }),
    showsRows: (expected: string[]) => eventually(async () => assert.deepEqual(await rows(), expected)),
    hasCopied: (expected: string) =>
      eventually(async () => assert.equal(await code.page.evaluate('navigator.clipboard.readText()'), expected)),

    async press(...keys: string[]) {
      for (const key of keys) await code.page.keyboard.press(key);
    },

    /** Types at the end of the request file. */
    async append(text: string) {
      await editor().click();
      await code.page.keyboard.press('ControlOrMeta+End');
      await code.page.keyboard.insertText(text);
    },

    async openTab(name: string) {
      await code.panel.getByRole('tab', { name }).click();
      return code.panel.getByRole('tabpanel', { name });
    },

    /** Opens the text as a new file in the first group, and sends the request on its last line. */
    async send(text: string) {
      const name = `request-${++count}.http`;
      code.write({ [name]: text.replaceAll('$BASE', server.base) });
      await editor().click();
      await code.openFile(name);
      await code.lens().first().waitFor();
      await code.page.keyboard.press('ControlOrMeta+End');
      await code.page.keyboard.press('ControlOrMeta+Alt+R');
    },
  };
}
