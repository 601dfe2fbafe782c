import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { Session } from '../../src/run/session';
import { useProject } from '../support/run';
import { json } from '../support/server';

const COUNT = 5;
const other = fc.integer({ min: 0, max: COUNT - 1 });
const sometimes = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { freq: 2, nil: undefined });
const rarely = fc.integer({ min: 0, max: 7 }).map((n) => n === 0);

const request = fc.record({
  method: fc.constantFrom('GET', 'GET', 'POST', 'PUT', 'DELETE'),
  uses: fc.array(
    fc.tuple(
      other,
      fc.constantFrom('value', 'value', 'short', 'definition', 'ref', 'forceRef', 'assertion', 'template'),
    ),
    { maxLength: 2 },
  ),
  loop: sometimes(fc.constantFrom('for 2', 'for 3', 'for x of ["p", "q"]', 'for 0')),
  readsUser: fc.boolean(),
  readsArray: rarely,
  setsGlobal: rarely,
  readsGlobal: rarely,
  fails: rarely,
  hasNoJar: fc.boolean(),
});
const plan = fc.record({
  requests: fc.array(request, { minLength: COUNT, maxLength: COUNT }),
  /** The order in the file. A request mostly needs only those with a lower number, so circles are rare. */
  order: fc.shuffledSubarray([...Array(COUNT).keys()], { minLength: COUNT }),
  mayCircle: rarely,
  runLines: fc.array(fc.tuple(other, other, sometimes(fc.constantFrom('ann', 'bo'))), { maxLength: 3 }),
  rowCount: fc.integer({ min: 0, max: 3 }),
  delays: fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 7, maxLength: 7 }),
});
type Plan = typeof plan extends fc.Arbitrary<infer Value> ? Value : never;

function blockOf({ requests, mayCircle }: Plan, index: number) {
  const { method, uses, loop, readsUser, readsArray, setsGlobal, readsGlobal, fails, hasNoJar } = requests[index];
  const above = [`# @name r${index}`, loop && `# @loop ${loop}`, hasNoJar && '# @no-cookie-jar'];
  const query = ['{{row}}', '{{$index}}', readsUser && '{{user}}', readsArray && '{{list}}', readsGlobal && '{{g}}'];
  const below = [setsGlobal && '> {% client.global.set("g", response.body.id) %}', fails && '?? status == 500'];
  let body = '';
  for (const [target, how] of uses.filter(([target]) => target < index || (mayCircle && target > index))) {
    if (how === 'ref' || how === 'forceRef') above.push(`# @${how} r${target}`);
    if (how === 'value' || how === 'forceRef') query.push(`{{r${target}.response.body.$.id}}`);
    if (how === 'short') query.push(`{{r${target}.id}}`);
    if (how === 'definition') query.push(`{{d${target}}}`);
    if (how === 'assertion') below.push(`?? body id != {{r${target}.id}}`);
    if (how === 'template') body = `<@ t${target}.txt`;
  }
  const line = `${method} $BASE/r/${index}?q=${query.filter(Boolean).join('.')}`;
  return [...above.filter(Boolean), line, '', body, '', ...below.filter(Boolean)].join('\n');
}

function fileOf(generated: Plan) {
  const blocks = generated.order.map((index) => blockOf(generated, index));
  for (const [target, position, user] of generated.runLines)
    blocks.splice(position, 0, `run #r${target}${user ? ` (@user=${user})` : ''}`);
  return [generated.order.map((index) => `@d${index} = {{r${index}.id}}`).join('\n'), ...blocks].join('\n\n###\n');
}

describe('any graph of references, run lines, loops and rows', () => {
  const project = useProject();
  const files = {
    'http-client.env.json': '{"$shared": {"user": "nobody", "row": "-", "g": "-", "list": [1, 2]}}',
    ...Object.fromEntries(Array.from({ length: COUNT }, (_, index) => [`t${index}.txt`, `{{r${index}.id}}`])),
  };

  /** Each answer depends on its request and on how many like it came before, so a wrong result shows downstream. */
  async function outcomeOf(generated: Plan, parallel: number) {
    const { server } = project;
    const counts = new Map<string, number>();
    server.seen.length = 0;
    server.routes.r = async ({ url, body }, response) => {
      counts.set(url + body, (counts.get(url + body) ?? 0) + 1);
      const id = createHash('sha1')
        .update(`${url}${body}${counts.get(url + body)}`)
        .digest('hex')
        .slice(0, 6);
      if (parallel > 1) await delay(generated.delays[server.seen.length % generated.delays.length]);
      json(response, JSON.stringify({ id }));
    };
    await project.session.dispose();
    project.session = new Session(project.host);
    const rows = Array.from({ length: generated.rowCount }, (_, row) => new Map([['row', String(row)]]));
    const results = await project.run(fileOf(generated), { files, parallel, rows: rows.length > 0 ? rows : undefined });
    return {
      sent: server.seen.map(({ method, url, body }) => `${method} ${url} ${body}`).sort(),
      reported: results.map(({ attempt, outcome }) => `${attempt.source.name} ${attempt.isPrerequisite} ${outcome}`),
    };
  }

  it('sends the same requests in parallel as one by one, and reports them alike', async function () {
    this.timeout(120_000);
    await fc.assert(
      fc.asyncProperty(plan, async (generated) => {
        assert.deepEqual(await outcomeOf(generated, 6), await outcomeOf(generated, 1), fileOf(generated));
      }),
      { seed: 20261220, numRuns: Number(process.env.REQLINE_PROPERTY_RUNS ?? 60), endOnFailure: true },
    );
  });
});
