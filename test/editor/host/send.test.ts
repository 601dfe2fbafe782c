import assert from 'node:assert/strict';
import type { ServerResponse } from 'node:http';
import * as vscode from 'vscode';
import { useServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { activate, clickLens, lensesOf, openFiles, resetWorkspace } from '../support/host';

const run = vscode.commands.executeCommand;

async function titles(document: vscode.TextDocument, line: number) {
  const lenses = (await lensesOf(document)).filter(({ range }) => range.start.line === line);
  return lenses.map(({ command }) => command!.title).join(' | ');
}

async function lensesNamed(document: vscode.TextDocument, title: string) {
  return (await lensesOf(document)).filter(({ command }) => command!.title.endsWith(title));
}

describe('sending from the editor', () => {
  /** The responses that the server has not ended, by path. */
  let held: Record<string, ServerResponse>;
  const server = useServer({
    hold: ({ url }, response) => (held[url] = response),
    missing: (_, response) => response.writeHead(404).end(),
  });
  /** The request lines are lines 1, 4, 7 and so on. */
  const requests = (...paths: string[]) => paths.map((path) => `###\nGET ${server.base}${path}\n`).join('\n');
  const moveTo = (editor: vscode.TextEditor, line: number) =>
    (editor.selection = new vscode.Selection(line, 0, line, 0));

  before(activate);
  beforeEach(() => (held = {}));
  afterEach(resetWorkspace);

  it('puts a lens on each request line of .http and .rest files, whatever is wrong in another block', async () => {
    for (const name of ['a.http', 'a.rest']) {
      const { document } = await openFiles({ [name]: `${requests('/a')}\n###\nnot a request\n\n${requests('/b')}` });
      assert.deepEqual(
        (await lensesNamed(document, 'Send request')).map(({ range }) => range.start.line),
        [1, 7],
      );
    }
  });

  it("sends the lens's own request, wherever the cursor is and whichever editor has focus", async () => {
    const { document, editor } = await openFiles({ 'a.http': requests('/first', '/second') });
    const [, second] = await lensesNamed(document, 'Send request');
    moveTo(editor, 1);
    await clickLens(second);
    const other = await vscode.workspace.openTextDocument({ language: 'http', content: requests('/other', '/other') });
    await vscode.window.showTextDocument(other, vscode.ViewColumn.Two);
    await clickLens(second);
    assert.deepEqual(server.urls(), ['/second', '/second']);
  });

  it('sends unsaved text, also from a lens that was drawn before the edit', async () => {
    const { document, editor } = await openFiles({ 'a.http': requests('/first', '/second') });
    const [, second] = await lensesNamed(document, 'Send request');
    await editor.edit((edit) => {
      edit.insert(new vscode.Position(0, 0), `${requests('/inserted')}\n`);
      edit.insert(document.lineAt(4).range.end, '?edited');
    });
    await clickLens(second);
    assert.ok(document.isDirty);
    assert.deepEqual(server.urls(), ['/second?edited']);
  });

  it('sends nothing from the lens of a request that was deleted', async () => {
    const { document, editor } = await openFiles({ 'a.http': requests('/first', '/second') });
    const [first] = await lensesNamed(document, 'Send request');
    await editor.edit((edit) => edit.delete(new vscode.Range(0, 0, 3, 0)));
    await clickLens(first);
    assert.deepEqual(server.urls(), []);
  });

  it('sends from a document that has no file', async () => {
    const document = await vscode.workspace.openTextDocument({ language: 'http', content: requests('/untitled') });
    await vscode.window.showTextDocument(document);
    await clickLens((await lensesNamed(document, 'Send request'))[0]);
    assert.deepEqual(server.urls(), ['/untitled']);
  });

  it('sends at the cursor, and repeats that request after the cursor has moved', async () => {
    const { editor } = await openFiles({ 'a.http': requests('/first', '/second') });
    moveTo(editor, 5);
    await run('reqline.send');
    moveTo(editor, 1);
    await run('reqline.repeat');
    assert.deepEqual(server.urls(), ['/second', '/second']);
  });

  it('shows the status and time afterwards, for an error status too', async () => {
    const { document } = await openFiles({ 'a.http': requests('/fine', '/missing', '/unsent') });
    for (const lens of (await lensesNamed(document, 'Send request')).slice(0, 2)) await clickLens(lens);
    assert.match(await titles(document, 1), /^Send request \| 200 OK · [\d.]+ m?s$/);
    assert.match(await titles(document, 4), /^Send request \| 404 Not Found · [\d.]+ m?s$/);
    assert.equal(await titles(document, 7), 'Send request');
  });

  it('shows the later of two sends in the lens, though the earlier is answered last', async () => {
    const { document } = await openFiles({ 'a.http': requests('/hold/a') });
    const earlier = run('reqline.send');
    const first = await eventually(() => held['/hold/a'] ?? assert.fail());
    const later = run('reqline.send');
    await eventually(() => assert.notEqual(held['/hold/a'], first));
    held['/hold/a'].writeHead(202).end();
    await later;
    first.writeHead(201).end();
    await earlier;
    assert.match(await titles(document, 1), /202 Accepted/);
  });

  it('repeats what a run line sent with the values that the line set', async () => {
    const text = `@id = 1\n\n# @name remove\nDELETE ${server.base}/{{id}}\n\n###\nrun #remove (@id=2)\n`;
    const { document } = await openFiles({ 'a.http': text });
    await clickLens((await lensesNamed(document, 'Run'))[0]);
    await run('reqline.repeat');
    const { records } = await activate();
    await records.settled();
    await run('reqline.resendHistoryEntry', { entry: (await (await records.load()).list())[0] });
    assert.deepEqual(server.urls(), ['/2', '/2', '/2']);
  });

  it('keeps the result of a request that is retitled, moved, and then called off before it leaves', async () => {
    const { document, editor } = await openFiles({ 'a.http': requests('/missing', '/unsent') });
    await clickLens((await lensesNamed(document, 'Send request'))[0]);
    await editor.edit((edit) => edit.delete(new vscode.Range(0, 0, 3, 0)));
    assert.equal(await titles(document, 1), 'Send request');
    await editor.edit((edit) => edit.insert(new vscode.Position(2, 0), `\n### Moved\nGET ${server.base}/missing\n`));
    assert.match(await titles(document, 4), /404 Not Found/);
    await editor.edit((edit) => edit.insert(new vscode.Position(4, 0), '# @sleep 60 s\n'));
    const sending = clickLens((await lensesNamed(document, 'Send request'))[1]);
    await eventually(async () => clickLens((await lensesNamed(document, 'Cancel'))[0]));
    await sending;
    assert.match(await titles(document, 5), /404 Not Found/);
    assert.deepEqual(server.urls(), ['/missing']);
  });

  it('keeps several requests in flight, and cancels only the one whose lens is clicked', async () => {
    const { document } = await openFiles({ 'a.http': requests('/hold/a', '/hold/b', '/hold/c') });
    const sends = (await lensesNamed(document, 'Send request')).map(clickLens);
    await eventually(() => assert.equal(Object.keys(held).length, 3));
    const cancels = await lensesNamed(document, 'Cancel');
    assert.equal(cancels.length, 3);
    await clickLens(cancels[1]);
    await eventually(() => assert.ok(held['/hold/b'].destroyed));
    held['/hold/c'].writeHead(201).end();
    held['/hold/a'].writeHead(202).end();
    await Promise.all(sends);
    assert.match(await titles(document, 1), /202 Accepted/);
    assert.equal(await titles(document, 4), 'Send request | cancelled');
    assert.match(await titles(document, 7), /201 Created/);
  });
});

describe('editing a request file', () => {
  before(activate);
  afterEach(resetWorkspace);

  it('colours as comments the lines after a text body that are not sent', async () => {
    const { document } = await openFiles({
      'a.http': 'POST /\nContent-Type: text/plain\n\na\n\n# sent\nb\n\n  # not sent\n',
    });
    const { data } = await run<vscode.SemanticTokens>('vscode.provideDocumentSemanticTokens', document.uri);
    assert.deepEqual([...data], [8, 2, '# not sent'.length, 0, 0]);
  });

  it('colours a multipart body as text from a `###` line on', async () => {
    const { document } = await openFiles({
      'a.http': 'POST /\nContent-Type: multipart/mixed; boundary=B\n\n--B\n\n### a\n\nGET /b\n--B--\n',
    });
    const { data } = await run<vscode.SemanticTokens>('vscode.provideDocumentSemanticTokens', document.uri);
    assert.deepEqual([...data], [5, 0, 5, 1, 0, 2, 0, 6, 1, 0, 1, 0, 5, 2, 0]);
  });

  it('toggles comments in the syntax of the place', async () => {
    const text = 'POST /\nAccept: */*\n\n{\n"a": 1\n}\n\n> {%\nlog();\n%}';
    const { document, editor } = await openFiles({ 'a.http': text });
    for (const [line, commented] of [
      [1, '# Accept: */*'],
      [4, '// "a": 1'],
      [8, '// log();'],
    ] as const) {
      // The grammar loads a moment after the file.
      await eventually(async () => {
        editor.selection = new vscode.Selection(line, 1, line, 1);
        await run('editor.action.commentLine');
        const toggled = document.lineAt(line).text;
        await run('editor.action.commentLine');
        assert.equal(toggled, commented);
      });
    }
    assert.equal(document.getText(), text);
  });
});
