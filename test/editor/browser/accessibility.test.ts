import assert from 'node:assert/strict';
import axe from 'axe-core';
import { WebSocketServer } from 'ws';
import { json } from '../../support/server';
import { answerWith, usePanel } from './panel-support';

const THEMES = { dark: 'vscode-dark', light: 'vscode-light', 'high-contrast': 'vscode-high-contrast' } as const;
const JWT = `eyJhbGciOiJIUzI1NiJ9.${Buffer.from('{"sub":"bo","exp":1}').toString('base64url')}.c2lnbmF0dXJl`;
const BODY = JSON.stringify({ id: 7, next: '/books?page=2', ok: true, tags: ['a'], token: JWT });
const CHECKED = `POST $BASE/moved
Authorization: Bearer {{$dotenv TOKEN}}

{"a": 1}

> {% client.log('plain'); console.warn('careful'); console.error('broken') %}

?? status == 200
?? body $.id == 8`;

describe('accessibility of the response panel', () => {
  const panel = usePanel(
    {
      moved: (_, response) => response.writeHead(302, { Location: '/missing' }).end(),
      missing: (_, response) => response.writeHead(307, { Location: '/books' }).end(),
      books: answerWith('application/json', BODY, { 'Set-Cookie': 'shelf=north; HttpOnly', Link: '</next>; rel=next' }),
      status: ({ url }, response) => json(response, '{"error":true}', Number(url.slice(-3))),
      xml: answerWith('application/xml', '<!-- note --><shelf id="1"><book>Dune</book></shelf>'),
      csv: answerWith('text/csv', 'id,,name\n1,x,Emma\n2'),
      yaml: answerWith('application/yaml', '# note\ntitle: Ulysses\n\nprice: 9'),
      pdf: answerWith('application/pdf', '%PDF-1.7'),
      audio: answerWith('audio/amr', '#!AMR\n\0'),
      silent: () => undefined,
    },
    { '.env': 'TOKEN=correct-horse-battery' },
  );
  const { code, button, row, press } = panel;
  let sockets: WebSocketServer;
  before(() => {
    sockets = new WebSocketServer({ server: panel.server().server });
    sockets.on('connection', (socket) => socket.send('welcome'));
  });
  after(() => sockets.close());

  /** With all of axe's default rules. */
  async function violations() {
    const page = code.panel.locator('body');
    // The page's policy allows no script tag.
    await page.evaluate((_, source) => void ('axe' in window || (0, eval)(source)), axe.source);
    return page.evaluate(async () => {
      const { violations, passes } = await (window as unknown as { axe: typeof axe }).axe.run(document, {
        preload: false,
      });
      if (!passes.some(({ id }) => id === 'color-contrast')) return ['No contrast was measured.'];
      return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
    });
  }

  for (const [theme, className] of Object.entries(THEMES)) {
    describe(`in the ${theme} theme`, () => {
      let found: string[] = [];
      const check = async (screen: string) => {
        await code.panel.locator(`body.${className}`).waitFor();
        found.push(...(await violations()).map((violation) => `${screen}: ${violation}`));
      };
      before(() => theme === 'dark' || code.setTheme(theme as keyof typeof THEMES));
      beforeEach(() => (found = []));

      it('has no violation on any tab', async () => {
        await panel.send(CHECKED);
        await row(JWT).click({ position: { x: 80, y: 5 } });
        await code.panel.getByLabel('JWT claims').waitFor();
        await check('Body');
        await row('"next"').click({ button: 'right' });
        await check('menu');
        await press('Escape', 'ControlOrMeta+f');
        await code.panel.getByRole('textbox', { name: 'Find' }).fill('o');
        const samples = { Headers: 'Before it', Cookies: 'north', Timing: 'Wait', Request: 'Reveal', Tests: 'broken' };
        for (const [tab, text] of Object.entries(samples)) {
          await (await panel.openTab(tab)).getByText(text).first().hover();
          await check(tab);
        }
        await button('Use regular expression').click();
        await code.panel.getByRole('textbox', { name: 'Find' }).fill('(');
        await code.panel.getByRole('alert').waitFor();
        await check('mistake');
        await button('Use regular expression').click();
        await button('Close find').click();
        await panel.openTab('Body');
        assert.deepEqual(found, []);
      });

      it('has none for any class of status, kind of body, a conversation, a wait or an error', async () => {
        const screens = {
          'GET $BASE/status/404': '404 Not Found',
          'GET $BASE/status/500': '500 Internal',
          'GET $BASE/xml': 'Dune',
          'GET $BASE/csv': 'Emma',
          'GET $BASE/yaml': 'Ulysses',
          'GET $BASE/pdf': 'PDF document',
          'GET $BASE/audio': 'cannot play',
          [`WEBSOCKET ws://${panel.server().host}/chat`]: 'welcome',
          'GET $BASE/silent': 'Sending…',
          'GET $BASE/{{missing}}': 'is not defined',
        };
        for (const [request, text] of Object.entries(screens)) {
          await panel.send(request);
          await code.panel.getByText(text).waitFor();
          await check(text);
        }
        assert.deepEqual(found, []);
      });
    });
  }
});
