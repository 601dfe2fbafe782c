import assert from 'node:assert/strict';
import ts from 'typescript';
import { Spool } from '../../src/body/spool';
import { jsonSchemaOf } from '../../src/view/shape/json-schema';
import { shapeOf } from '../../src/view/shape/shape';
import { typeTextOf } from '../../src/view/shape/type-text';
import { typeScriptOf } from '../../src/view/shape/typescript';
import { useFolder } from '../support/files';

const ORDERS = `{"orders":[
  {"id":9007199254740993,"note":null,"x-y":1,"entries":[{"n":1},{"n":1.5}]},
  {"id":2,"id":3,"note":"a","entries":[],"tags":["a",1],"meta":{}}
]}`;

describe('the type of a JSON body', () => {
  const folder = useFolder();

  it('is written as TypeScript, with the elements of an array merged', () => {
    const expected = `export interface Root {
  orders: Order[];
}

export interface Order {
  /** Too long for a number: JSON.parse rounds it. */
  id: number;
  note: string | null;
  "x-y"?: number;
  entries: Entry[];
  tags?: (string | number)[];
  meta?: Record<string, unknown>;
}

export interface Entry {
  n: number;
}
`;
    assert.equal(typeScriptOf(shapeOf(ORDERS)), expected);
    assert.equal(typeScriptOf(shapeOf('[[]]')), 'export type Root = unknown[][];\n');
  });

  it('gives types that the compiler accepts the body for, whatever its keys', () => {
    const odd = { '': { a: 1 }, '1st': { b: 1 }, root: { c: 1 }, 'a"\n*/\u2028': [{ é: { d: 1 } }], record: { e: {} } };
    const namesakes = {
      data: { data: { f: 1 } },
      other: { data: { f: 1 } },
      string: { new: 1 },
      Data: [[{ g: 1 }, 2]],
    };
    const bodies = [JSON.parse(ORDERS), odd, namesakes, [odd, null, [namesakes]], 'text', {}];
    const sources = bodies
      .map((body) => JSON.stringify(body))
      .map((json) => `${typeScriptOf(shapeOf(json))}\nexport const body: Root = ${json};`);
    folder.write(Object.fromEntries(sources.map((source, number) => [`${number}.ts`, source])));
    const files = sources.map((_, number) => folder.path(`${number}.ts`));
    const program = ts.createProgram(files, { strict: true, types: [], lib: ['lib.es5.d.ts'], skipLibCheck: true });
    assert.deepEqual(
      ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText),
      [],
    );
  });

  it('is written as a JSON Schema', () => {
    const { $schema, properties } = JSON.parse(jsonSchemaOf(shapeOf(ORDERS)));
    assert.match($schema, /2020-12/);
    assert.deepEqual(properties.orders.items, {
      type: 'object',
      properties: {
        id: { type: 'integer' },
        note: { type: ['string', 'null'] },
        'x-y': { type: 'integer' },
        entries: { type: 'array', items: { type: 'object', properties: { n: { type: 'number' } }, required: ['n'] } },
        tags: { type: 'array', items: { type: ['string', 'integer'] } },
        meta: { type: 'object' },
      },
      required: ['id', 'note', 'entries'],
    });
    assert.match(jsonSchemaOf(shapeOf('{"__proto__":1}')), /"__proto__": \{\s+"type": "integer"/);
  });

  it('is refused for what is not JSON, or is past a limit', async () => {
    const typeOf = (text: string | Buffer) => {
      const body = Spool.ofBytes(Buffer.from(text));
      return typeTextOf(body, 'typescript', new AbortController().signal).finally(body.release);
    };
    assert.equal(await typeOf('\ufeff12'), 'export type Root = number;\n');
    await assert.rejects(typeOf('{"a":'), /not whole, valid JSON/);
    await assert.rejects(typeOf('['.repeat(101) + ']'.repeat(101)), /nested more than 100 deep/);
    await assert.rejects(typeOf(JSON.stringify({ ...Array(10_001).fill(0) })), /more than 10,000 different keys/);
    await assert.rejects(typeOf(Buffer.alloc(64_000_001, ' ')), /up to 64 MB/);
  });
});
