import assert from 'node:assert/strict';
import fs from 'node:fs';
import { CookieJar } from '../../src/transport/cookie-jar';
import { useRig } from './rig';

const SITE = 'https://www.example.co.uk';

describe('CookieJar', () => {
  const rig = useRig();
  const names = async (jar: CookieJar) => (await jar.list()).map(({ name }) => name).sort();
  async function store(jar: CookieJar, ...cookies: string[]) {
    await jar.remember(SITE, cookies);
    await jar.flush();
    return jar;
  }

  it('sends a cookie only where its domain, path and Secure allow', async () => {
    const jar = new CookieJar(undefined);
    await jar.remember(`${SITE}/a/b?c/d`, [
      'wide=1; Domain=.example.co.uk; Path=/',
      'near=2',
      'safe=3; Secure; Path=/',
    ]);
    assert.equal(await jar.headerFor(`${SITE}/a?x`), 'near=2; wide=1; safe=3');
    assert.equal(await jar.headerFor('http://www.example.co.uk/ab'), 'wide=1');
    assert.equal(await jar.headerFor('https://api.example.co.uk/a'), 'wide=1');
    assert.equal(await jar.headerFor('https://anexample.co.uk/a'), undefined);
  });

  it("refuses cookies that are not the host's to set", async () => {
    const refused = [
      'a=1; Domain=co.uk',
      'b=1; Domain=other.co.uk',
      '__Host-c=1',
      '__Secure-d=1',
      `e=${'x'.repeat(20_000)}`,
    ];
    assert.deepEqual(await names(await store(new CookieJar(undefined), ...refused)), []);
  });

  it('serves development hosts', async () => {
    for (const [host, domain] of [
      ['localhost', 'localhost'],
      ['127.0.0.1', '127.0.0.1'],
      ['[::1]', ''],
      ['api.app.localhost', 'app.localhost'],
    ]) {
      const jar = new CookieJar(undefined);
      await jar.remember(`http://${host}:1/`, [`a=é; Secure; Domain=${domain}`]);
      assert.equal(await jar.headerFor(`http://${host}:2/`), 'a=é', host);
    }
  });

  it('replaces and expires cookies', async () => {
    const jar = await store(new CookieJar(undefined), 'a=1', 'b=1', 'c=1', 'd=1; Max-Age=100');
    await store(jar, 'a=2', 'b=; Max-Age=0', 'c=; Expires=Thu, 01 Jan 1970 00:00:00 GMT');
    assert.equal(await jar.headerFor(SITE), 'a=2; d=1');
    assert.ok(Math.abs(Number((await jar.list())[1].expires) - Date.now() - 100_000) < 20_000);
  });

  it('drops the oldest of too many', async () => {
    const jar = await store(new CookieJar(undefined), ...Array.from({ length: 200 }, (_, index) => `c${index}=1`));
    const cookies = await jar.list();
    assert.deepEqual([cookies.length, cookies[0].name], [180, 'c20']);
  });

  it('survives a restart, in a private file, until cleared', async () => {
    const file = rig.path('new/jar.json');
    const jar = await store(new CookieJar(file), 'session=1');
    assert.equal(await new CookieJar(file).headerFor(SITE), 'session=1');
    if (process.platform !== 'win32') assert.equal(fs.statSync(file).mode & 0o777, 0o600);
    await new CookieJar(file).clear();
    assert.deepEqual([await names(jar), fs.readdirSync(rig.path('new'))], [[], ['jar.json']]);
  });

  it('deletes one cookie, for other windows too', async () => {
    const file = rig.path('one/jar.json');
    const jar = await store(new CookieJar(file), 'a=1; Path=/', 'a=2; Path=/other', 'b=1; Path=/');
    await new CookieJar(file).delete((await jar.list())[0]);
    assert.deepEqual(
      (await jar.list()).map(({ name, value }) => `${name}=${value}`),
      ['a=2', 'b=1'],
    );
  });

  it('opens version 1', async () => {
    const cookie =
      '{"name":"a","value":"1","domain":"example.co.uk","path":"/","hostOnly":false,"secure":true,"httpOnly":true}';
    assert.equal(await new CookieJar(rig.write('jar', `{"version":1,"cookies":[${cookie}]}`)).headerFor(SITE), 'a=1');
  });

  it('loses nothing when several windows write at once', async () => {
    const jars = [0, 1, 2, 3].map(() => new CookieJar(rig.path('jar')));
    await Promise.all(jars.map(async (jar, index) => store(await store(jar, `a${index}=1`), `b${index}=1`)));
    for (const jar of jars) assert.equal((await jar.list()).length, 8);
  });

  it('gets past what a crash leaves, and sets a damaged file aside', async () => {
    fs.utimesSync(rig.write('jar.lock', ''), 1, 1);
    await store(new CookieJar(rig.write('jar', '{"version":1,"coo')), 'a=1');
    assert.deepEqual([await names(new CookieJar(rig.path('jar'))), rig.files()], [['a'], ['jar', 'jar.damaged']]);
  });

  it("leaves a newer release's file alone", async () => {
    const jar = await store(new CookieJar(rig.write('jar', '{"version":2}')), 'a=1');
    assert.deepEqual([await names(jar), fs.readFileSync(rig.path('jar'), 'utf8')], [['a'], '{"version":2}']);
  });

  it('keeps cookies in memory when the file cannot be written', async () => {
    const jar = new CookieJar(`${rig.write('file', '')}/jar`);
    await assert.rejects(store(jar, 'a=1'), /Could not save the cookies/);
    assert.equal(await jar.headerFor(SITE), 'a=1');
  });
});
