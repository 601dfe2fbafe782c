import { Spool } from '../../src/body/spool';
import { InputError } from '../../src/errors';

export const FILE = '/project/api.http';

export function reply(body: string | Buffer, contentType = 'application/json', headers = []) {
  return {
    status: 200,
    statusText: 'OK',
    url: 'http://localhost/a',
    httpVersion: '1.1',
    headers: [{ name: 'Content-Type', value: contentType }, ...headers],
    trailers: [],
    hops: [],
    transferredBytes: body.length,
    contentType,
    body: Spool.ofBytes(Buffer.from(body)),
  };
}

/** A call of a script whose first line is line 10 of `FILE`. */
export function scriptCall(code: string, { modules = {}, variables = {}, ...rest } = {}) {
  return {
    script: { code, location: { file: FILE, line: 10 } },
    request: {
      method: 'POST',
      rawUrl: '{{host}}/a',
      url: 'http://localhost/a',
      headers: [{ name: 'X-Key', rawValue: '{{key}}', value: 'k' }],
      rawBody: '{"a":{{n}}}',
      body: '{"a":1}',
      iteration: 2,
      templateValues: ['{"id":7}'],
    },
    variables: { environment: new Map(), file: new Map(), global: new Map(), request: new Map(), ...variables },
    globalHeaders: [],
    readModule: async (specifier) => {
      if (!(specifier in modules)) throw new InputError(`${specifier} does not exist.`);
      return { file: `/project/${specifier.slice(2)}`, code: modules[specifier] };
    },
    signal: new AbortController().signal,
    ...rest,
  };
}
