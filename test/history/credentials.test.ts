import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { withoutCredentials } from '../../src/history/credentials/in-source';
import { checkSendable, findRecorded } from '../../src/history/recorded-request';
import { HistoryStore } from '../../src/history/store';
import { MASK } from '../../src/prepare/secrets';
import { parse } from '../../src/syntax/parser';
import { useProject } from '../support/run';
import { json } from '../support/server';

const LIMITS = { entries: 50, bytes: 20_000_000 };
const GET = 'GET http://h/\n';

describe('credentials that are typed in a request', () => {
  // What stands between « and » is to be masked, and nothing else.
  for (const marked of [
    `${GET}Authorization: Bearer «abc»\nAccept: text/plain`,
    `${GET}authorization:«raw-token»\r\nProxy-Authorization: Basic «dXNlcg==»\r\n`,
    `${GET}Authorization: Basic ann:«two words»`,
    `${GET}Authorization: Digest ann «pw»`,
    `${GET}Authorization: Digest «username="ann", response="6629fae4"»`,
    `${GET}Authorization: Basic «sk_key»:`,
    `${GET}Authorization: AWS AKID «key» token:«session» region:eu-west-1 service:s3`,
    `${GET}Authorization: {{scheme}} «abc»{{rest}}`,
    `${GET}Authorization: Bearer\n  «first»\n  «second»\nX: 1`,
    `${GET}Cookie: a=«1»; b={{b}};\n  c=«x=y»; «bare»`,
    'GET http://ann:«p@ss»@h/a@b?c=d:e@f',
    'GET ann:«pw»@h/',
    'GET https://«api-key»@h/',
    `# @proxy ann:«pw»@proxy:8080\n${GET}`,
    `###\n@base = https://ann:«pw»@h\nGET {{base}}/`,
    `###\n@a = «one»{{b}}\n@b = «two»\n@auth = Bearer {{a}}\n@id = 7\nGET http://h/{{id}}\nAuthorization: {{auth}}`,
    `###\n@user = ann\n@pw = «pw»\nGET http://{{user}}:{{pw}}@h/`,
    `###\n@line = Authorization: Bearer «abc»\n${GET}{{line}}`,
    `###\n@apiToken = «for-the-requests-below»\n${GET}`,
    `< {% request.variables.set("t", "«abc»"); request.variables.set("n", "1") %}\n${GET}Authorization: Bearer {{t}}`,
    `# @loop for t of «["a", "b"]»\n${GET}Authorization: Bearer {{t}}`,
    `${GET}# Authorization: Bearer «old»\n// Cookie: a=«old»\n# @token = «old»\n# curl -u ann:«old»`,
    `${GET}\nAuthorization: Bearer «below-the-blank-line»`,
    `curl -u ann:«pw» -b 'a=«1»; b=«2»' -H "Authorization: Bearer «abc»" -H 'Accept: x' http://h/`,
    `curl -suann:«pw» --cookie=a=«1» --oauth2-bearer «abc» \\\n  -U bo:«pw» -x bo:«pw»@p 'http://ann:«pw»@h/'`,
    `curl ^"http://h/^" ^\n  -H ^"Cookie: a=«1»^"`,
    `###\n@t = «abc»\ncurl http://h/ -H 'Authorization: Bearer {{t}}' -b cookies.txt`,
  ]) {
    it(`masks ${JSON.stringify(marked)}`, () => {
      const masked = withoutCredentials(marked.replace(/[«»]/g, ''));
      assert.equal(masked, marked.replace(/«.*?»/g, MASK));
      assert.equal(withoutCredentials(masked), masked);
    });
  }

  it("masks a value that the shell's quoting breaks up", () => {
    assert.equal(
      withoutCredentials(`curl -u 'ann:it'\\''s' -H $'Cookie: a=\\x41b' http://h/`),
      `curl -u "ann:${MASK}" -H "Cookie: a=${MASK}" http://h/`,
    );
  });

  for (const text of [
    `${GET}Authorization: Bearer {{$auth.token("my id")}}\nCookie: a={{a}}; b={{$processEnv B}}`,
    `${GET}Authorization: Basic ann:{{pw}}`,
    `${GET}Authorization: AWS {{id}} {{key}} token: {{t}} region:eu-west-1`,
    `### Authorization: none given\nPOST http://h:80/@ann\n\n{"cookie": "oat", "mail": "a:b@c"}`,
  ]) {
    it(`leaves ${JSON.stringify(text)}`, () => assert.equal(withoutCredentials(text), text));
  }
});

describe('credentials in the history', () => {
  const project = useProject({ echo: ({ headers }, response) => json(response, JSON.stringify(headers)) });
  const folder = () => project.folder.path('history');
  const onDisk = () =>
    fs
      .readdirSync(folder(), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => fs.readFileSync(path.join(entry.parentPath, entry.name), 'utf8'))
      .join('\n');
  const recorded = async (text: string) => {
    const store = new HistoryStore(folder());
    await project.run(text, { report: (result) => store.add({ ...result, request: result.request! }, LIMITS) });
    return (await store.open((await store.list())[0])).result.attempt.source;
  };
  const host = () => project.server.host;

  it('keeps none, also where the server echoes one that a definition elsewhere gave', async () => {
    await recorded(
      '@t = hunter2-token\n\n###\nGET $BASE/echo\nAuthorization: Bearer {{t}}\nCookie: sid=hunter2-cookie\n\n' +
        `?? body == hunter2-cookie\n###\nGET ann:hunter2@${host()}/echo\nProxy-Authorization: Basic hunter2==`,
    );
    assert.equal(project.server.seen.length, 2);
    assert.doesNotMatch(onDisk(), /hunter2/);
  });

  it('finds a request again whose URL held one', async () => {
    for (const text of [
      `GET http://ann:hunter2@${host()}/a`,
      `GET http://hunter2@${host()}/a`,
      `GET http://${host()}/login/hunter2\nAuthorization: Basic ann:hunter2`,
    ]) {
      const source = await recorded(text);
      assert.ok(source.key.includes(MASK));
      const document = parse(`GET http://${host()}/login/bo\n###\n${text}`);
      assert.equal(findRecorded(document, source), document.requests[1]);
      assert.equal(findRecorded(parse(`GET http://${host()}/login/bo`), source), undefined);
    }
  });

  it('does not guess between requests that differ only in a password', async () => {
    const [one, other] = ['one', 'other'].map((password) => `###\nGET http://ann:${password}@${host()}/a\n`);
    const source = await recorded(one);
    assert.throws(() => findRecorded(parse(other + one), source), /2 requests that differ/);
    const document = parse(`${other}X-Other: 1\n${one}`);
    assert.equal(findRecorded(document, source), document.requests[1]);
  });

  it('lets the kept copy be sent only if no mask would go out', async () => {
    checkSendable(await recorded('GET $BASE/\n# Authorization: Bearer old'));
    const source = await recorded('GET $BASE/\nCookie: a=1');
    for (const text of [source.text, `# @proxy a:${MASK}@p\n${GET}`, `@t = ${MASK}\n${GET}`, `curl -u a:${MASK} h`])
      assert.throws(() => checkSendable({ ...source, text }), /no longer in its file.*nothing was sent/);
  });

  it('sends no mask that was pasted into a file as a credential', async () => {
    const messages: (string | undefined)[] = [];
    await project.run(
      `GET $BASE/\nAuthorization: Basic ann:${MASK}\n###\nGET $BASE/\nCookie: a=${MASK}\n###\nGET http://a:${MASK}@${host()}/`,
      { report: ({ error }) => void messages.push(error?.message.split(' holds')[0]) },
    );
    assert.deepEqual(messages, ['The Authorization header', 'The Cookie header', 'The URL']);
    assert.equal(project.server.seen.length, 0);
  });

  describe('of 0.1.0', () => {
    const [CLEAN] = fs.readdirSync(path.join(__dirname, 'version-1'));
    const TYPED = CLEAN.replace('k3v9', 'z7q1');
    const BODY = '{"id":9007199254740993123,"token":"hunter2-token"}';
    const writeTyped = () => {
      const read = (name: string) =>
        JSON.parse(fs.readFileSync(path.join(__dirname, 'version-1', CLEAN, name), 'utf8'));
      const details = read('details.json');
      details.text = '# @name add\nPOST {{base}}/books\nAuthorization: Bearer hunter2-token\nCookie: a=hunter2\n\n{}';
      details.response.body.size = BODY.length;
      project.folder.write({
        [`history/${TYPED}/summary.json`]: JSON.stringify(read('summary.json')),
        [`history/${TYPED}/details.json`]: JSON.stringify(details),
        [`history/${TYPED}/body`]: BODY,
      });
    };
    const checkMigrated = async (store = new HistoryStore(folder())) => {
      const entries = await store.list();
      assert.equal(entries.length, 2);
      const [{ result, caveat }, { result: clean }] = await Promise.all(entries.map((entry) => store.open(entry)));
      assert.equal(
        result.attempt.source.text,
        `# @name add\nPOST {{base}}/books\nAuthorization: Bearer ${MASK}\nCookie: a=${MASK}\n\n{}`,
      );
      assert.equal((await result.response!.body.read(0, 100)).toString(), BODY.replace('hunter2-token', MASK));
      assert.match(caveat!.text, /masked/);
      const rest = ({ request, response, checks, logs, outcome, attempt }: typeof result) =>
        JSON.stringify([request, { ...response, body: 0 }, checks, logs, outcome, { ...attempt.source, text: 0 }]);
      assert.equal(rest(result), rest(clean));
    };
    beforeEach(() => {
      fs.cpSync(path.join(__dirname, 'version-1'), folder(), { recursive: true });
      writeTyped();
    });

    it('masks an entry, keeps the rest of it, and leaves one without credentials as it is', async () => {
      await checkMigrated();
      assert.doesNotMatch(onDisk(), /hunter2/);
      for (const name of ['summary.json', 'details.json', 'body']) {
        const [now, then] = [folder(), path.join(__dirname, 'version-1')].map((root) => path.join(root, CLEAN, name));
        assert.deepEqual(fs.readFileSync(now), fs.readFileSync(then));
      }
    });

    it('ends with one entry after a crash that left it beside its copy', async () => {
      await checkMigrated();
      writeTyped();
      await checkMigrated();
      assert.doesNotMatch(onDisk(), /hunter2/);
    });

    it('ends with one entry when several windows migrate at once', async () => {
      await Promise.all([1, 2, 3].map(() => new HistoryStore(folder()).trim(LIMITS)));
      await checkMigrated();
      assert.equal(fs.readdirSync(folder()).length, 2);
    });

    it('loses nothing when the copy fails half way, and tries again', async () => {
      const body = path.join(folder(), TYPED, 'body');
      fs.rmSync(body);
      fs.symlinkSync(body, body);
      const store = new HistoryStore(folder());
      await store.trim(LIMITS);
      assert.deepEqual(fs.readdirSync(folder()).sort(), [CLEAN, TYPED]);
      fs.rmSync(body);
      writeTyped();
      await checkMigrated(store);
    });

    it('masks an entry whose body is damaged', async () => {
      fs.truncateSync(path.join(folder(), TYPED, 'body'), 45);
      const store = new HistoryStore(folder());
      assert.match((await store.open((await store.list())[0])).caveat!.text, /damaged/);
      assert.doesNotMatch(onDisk(), /hunter2/);
    });
  });
});
