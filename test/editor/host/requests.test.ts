import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Services } from '../../../src/editor/services';
import { json, useServer } from '../../support/server';
import { eventually } from '../support/eventually';
import { activate, clickLens, createFolder, lensesOf, openFiles, resetWorkspace } from '../support/host';

const run = (name: string, ...args: unknown[]) => vscode.commands.executeCommand(`reqline.${name}`, ...args);
const titles = async (document: vscode.TextDocument) => (await lensesOf(document)).map(({ command }) => command!.title);
const click = async (document: vscode.TextDocument, title: string, index = 0) =>
  clickLens((await lensesOf(document)).filter(({ command }) => command!.title === title)[index]);
const page = (name: string) =>
  vscode.workspace.textDocuments.find(({ uri }) => uri.path.includes(name))?.getText() ?? '';

describe('requests with variables, in the editor', () => {
  let services: Services;
  const server = useServer({
    login: (_, response) => json(response, '{"token":"t"}', 200, { 'Set-Cookie': 'session=s1' }),
  });
  before(async () => (services = await activate()));
  afterEach(async () => {
    await services.environments.select(undefined);
    await resetWorkspace();
  });

  it('uses the chosen environment, shows it in the lens, and sees an unsaved edit of it', async () => {
    const { document, folder } = await openFiles({
      'a.http': `GET ${server.base}/{{v}}`,
      'http-client.env.json': '{"dev": {"v": 1}, "qa": {"v": 2}}',
    });
    assert.deepEqual(await services.environments.names(document.uri.fsPath), ['dev', 'qa']);
    await services.environments.select('qa');
    assert.deepEqual(await titles(document), ['Send request', 'qa']);
    await click(document, 'Send request');
    const edit = new vscode.WorkspaceEdit();
    edit.insert(vscode.Uri.file(path.join(folder, 'http-client.env.json')), new vscode.Position(0, 30), '3');
    await vscode.workspace.applyEdit(edit);
    await click(document, 'Send request');
    assert.deepEqual(server.urls(), ['/2', '/32']);
  });

  it('completes the keys of an environment file, and allows comments in it', async () => {
    const { document } = await openFiles({ 'http-client.private.env.json': '// ours\n{"dev": {  },}' });
    await eventually(async () => {
      const { items } = await vscode.commands.executeCommand<vscode.CompletionList>(
        'vscode.executeCompletionItemProvider',
        document.uri,
        new vscode.Position(1, 10),
      );
      assert.ok(items.some(({ label }) => label === '$protected'));
    });
    assert.deepEqual(vscode.languages.getDiagnostics(document.uri), []);
  });

  it("follows Reqline's own settings", async () => {
    const values = {
      codeLens: false,
      followRedirects: false,
      rememberCookies: false,
      timeout: 0.3,
      environmentVariables: { $shared: { v: 'hop' } },
      defaultHeaders: { 'X-Ours': '1' },
    };
    const configure = async (isSet: boolean) => {
      for (const [key, value] of Object.entries(values))
        await vscode.workspace.getConfiguration('reqline').update(key, isSet ? value : undefined, true);
    };
    server.routes.hop = (_, response) => response.writeHead(302, { Location: '/x', 'Set-Cookie': 'a=1' }).end();
    server.routes.silent = () => undefined;
    const { document } = await openFiles({ 'a.http': `GET ${server.base}/{{v}}\n###\nGET ${server.base}/silent` });
    try {
      await configure(true);
      assert.deepEqual(await titles(document), []);
      await run('runAll');
    } finally {
      await configure(false);
    }
    const { cookie, 'x-ours': ours } = server.last().headers;
    assert.deepEqual([server.urls(), cookie, ours], [['/hop', '/silent'], undefined, '1']);
    await eventually(() => assert.match(services.responses.current()?.error?.message ?? '', /300 ms/));
  });

  it('says in the lens what will be sent first, for each environment', async () => {
    const { document } = await openFiles({
      'a.http': `# @name login\nPOST ${server.base}/login\n###\n@t = {{login.response.body.$.token}}\nGET ${server.base}/{{t}}`,
    });
    const warns = async () => (await titles(document)).includes('sends login first');
    assert.equal(await warns(), true);
    await click(document, 'Send request', 1);
    assert.deepEqual([server.urls(), await warns()], [['/login', '/t'], false]);
    await services.environments.select('other');
    assert.equal(await warns(), true);
  });

  it('says in the lens how often a request will be sent', async () => {
    const post = `POST ${server.base}\nContent-Type: application/json\n\n`;
    const { document } = await openFiles({
      'a.http': [
        `@path = {{ids}}\nGET ${server.base}/{{path}}`,
        `${post}{"tags": {{tags}}, "ids": {{&ids}}}`,
        `# @loop for 2\n${post}{"id": {{ids}}}`,
        `# @name list\nGET ${server.base}/{{none}}`,
        `# @loop for id of list.ids\nGET ${server.base}/{{id}}`,
      ].join('\n\n###\n'),
      'http-client.env.json': '{"$shared": {"ids": [1, 2, 3], "tags": ["a", "b"], "none": []}}',
    });
    assert.deepEqual(
      (await titles(document)).filter((title) => title?.startsWith('sends')),
      [
        'sends 3 times',
        'sends 6 times',
        'sends nothing: its list is empty',
        'sends list first',
        'sends once for each element',
      ],
    );
    assert.deepEqual(server.urls(), []);
  });

  it('previews a request without sending it, with its secrets masked', async () => {
    await openFiles({
      'a.http': `@n = 1\nPOST ${server.base}/a b\nKey: {{key}}\n\n{"n": {{n}}}`,
      'http-client.private.env.json': '{"$shared": {"key": "hunter2"}}',
    });
    await run('previewRequest');
    await eventually(() => assert.match(page('Request preview'), /POST http:.*\/a%20b\nKey: ••••••\n[^]*\n\{"n": 1\}/));
    assert.deepEqual(server.seen, []);
  });

  it('shows and clears the cookies of the chosen environment', async () => {
    const { document } = await openFiles({ 'a.http': `GET ${server.base}/login` });
    await services.environments.select('jar');
    await click(document, 'Send request');
    await run('showCookies');
    await eventually(() => assert.match(page('Cookies'), /1 cookie in the environment jar[^]*session=s1/));
    await click(document, 'Send request');
    await run('clearCookies');
    await eventually(() => assert.match(page('Cookies'), /^0 cookies/));
    await click(document, 'Send request');
    assert.deepEqual(
      server.seen.map(({ headers }) => headers.cookie),
      [undefined, 'session=s1', undefined],
    );
    await run('clearCookies');
  });

  it('sends from the http fences of Markdown', async () => {
    const { document } = await openFiles({
      'a.md': `GET ${server.base}/no\n\`\`\`http\n@v = 1\n\`\`\`\ntext\n\`\`\`http\nPOST ${server.base}/{{v}}\n\nbody\n\`\`\`\nafter`,
    });
    assert.deepEqual(
      (await lensesOf(document)).map(({ range }) => range.start.line),
      [6],
    );
    await click(document, 'Send request');
    assert.deepEqual([server.urls(), server.last().body], [['/1'], 'body']);
  });

  it('runs a file, a run line and a folder, and ends on the first failure', async () => {
    const text = `GET ${server.base}/1\n?? status == 500\n###\n# @disabled\nGET ${server.base}/off\n###\nrun ./b.http`;
    const { document, folder } = await openFiles({ 'a.http': text, 'b.http': `GET ${server.base}/2` });
    await click(document, 'Run all');
    await eventually(() => assert.equal(services.responses.current()?.outcome, 'failed'));
    await click(document, 'Run');
    await run('runPaths', vscode.Uri.file(folder));
    assert.deepEqual(server.urls(), ['/1', '/2', '/2', '/1', '/2', '/2']);
  });

  it('refuses a file whose bytes the editor could not decode', async () => {
    const folder = createFolder();
    fs.writeFileSync(path.join(folder, 'a.http'), `POST ${server.base}\n\ncafé`, 'latin1');
    const { document } = await vscode.window.showTextDocument(vscode.Uri.file(path.join(folder, 'a.http')));
    await click(document, 'Send request');
    await eventually(() =>
      assert.match(services.responses.current()?.error?.message ?? '', /Line 3 .* not valid UTF-8/),
    );
    assert.deepEqual(server.seen, []);
  });
});
