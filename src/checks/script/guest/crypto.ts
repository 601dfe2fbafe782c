import type { Encoded } from '../sandbox/signatures';
import { encoded, fromHex, isBytes, toHex, viewOf } from './bytes';
import { callHost } from './host';

const SUBTLE_METHODS = `digest generateKey importKey exportKey sign verify encrypt decrypt deriveBits deriveKey wrapKey
  unwrapKey`.split(/\s+/);

class Digester {
  private readonly parts: Encoded[] = [];

  constructor(
    private readonly algorithm: string,
    private readonly secret: Encoded | null,
  ) {}

  updateWithText(text: string, encoding?: string): this {
    this.parts.push(encoded(text, encoding));
    return this;
  }

  updateWithHex(hex: string): this {
    return this.updateWithText(hex, 'hex');
  }

  updateWithBase64(text: string): this {
    return this.updateWithText(text, 'base64');
  }

  digest(): { toHex(): string; toBase64(urlSafe?: boolean): string } {
    const hex = callHost('digest', this.algorithm, this.secret, this.parts);
    return {
      toHex: () => hex,
      toBase64: (urlSafe) => callHost('recode', encoded(hex, 'hex'), urlSafe ? 'base64url' : 'base64'),
    };
  }
}

function forEachAlgorithm(start: (algorithm: string) => object): object {
  const named = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'].map((name) => [name, () => start(name)]);
  return { ...(Object.fromEntries(named) as object), sha3: (bits: string | number = 256) => start(`sha3-${bits}`) };
}

function hmacOf(algorithm: string): object {
  const withSecret = (text: string, encoding?: string): Digester => new Digester(algorithm, encoded(text, encoding));
  return {
    withTextSecret: withSecret,
    withHexSecret: (hex: string) => withSecret(hex, 'hex'),
    withBase64Secret: (text: string) => withSecret(text, 'base64'),
  };
}

function pack(value: unknown): unknown {
  if (isBytes(value)) return { $bytes: toHex(value) };
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, pack(member)]));
}

/** Synchronous, as in JetBrains' client, so it works with and without `await`. */
function callSubtle(method: string, args: unknown[]): unknown {
  const result = callHost('subtle', method, args.map(pack)) as { $bytes?: string } | undefined;
  return result?.$bytes === undefined ? result : fromHex(result.$bytes).buffer;
}

export const crypto = {
  ...forEachAlgorithm((algorithm) => new Digester(algorithm, null)),
  hmac: forEachAlgorithm(hmacOf),
  subtle: Object.fromEntries(
    SUBTLE_METHODS.map((method) => [method, (...args: unknown[]) => callSubtle(method, args)]),
  ),
  randomUUID: (): string => callHost('random', 'uuid', []),
  getRandomValues(array: ArrayBufferView): ArrayBufferView {
    viewOf(array).set(fromHex(callHost('randomHex', array.byteLength)));
    return array;
  },
};
