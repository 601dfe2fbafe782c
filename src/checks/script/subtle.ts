import { webcrypto } from 'node:crypto';
import { types } from 'node:util';
import { isRecord } from '../../prepare/settings';
import { ScriptError } from './errors';

type Method = (...args: unknown[]) => Promise<unknown>;

/** Work that has started cannot be stopped, so nothing that can take minutes is on offer. */
const LONGEST_MODULUS = 4096;
const METHODS = ['digest', 'generateKey', 'importKey', 'exportKey', 'sign', 'verify', 'encrypt', 'decrypt'];

/** Web Crypto for one script. Bytes cross as `{ $bytes: hex }`; keys stay here and cross as `{ $key: index }`. */
export class SubtleBridge {
  private readonly keys: webcrypto.CryptoKey[] = [];

  async call(method: string, args: unknown[]): Promise<unknown> {
    if (!METHODS.includes(method)) throw new ScriptError(`crypto.subtle.${method} is not supported.`);
    if (isRecord(args[0]) && Number(args[0].modulusLength) > LONGEST_MODULUS) {
      throw new ScriptError(`A key may have ${LONGEST_MODULUS} bits at most.`);
    }
    const subtle = webcrypto.subtle as unknown as Record<string, Method>;
    return this.pack(await subtle[method]?.(...args.map((value) => this.unpack(value))));
  }

  private unpack(value: unknown): unknown {
    if (!isRecord(value)) return value;
    if (typeof value.$bytes === 'string') return Buffer.from(value.$bytes, 'hex');
    if (typeof value.$key === 'number') return this.keys[value.$key];
    return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, this.unpack(member)]));
  }

  private pack(value: unknown): unknown {
    if (types.isArrayBuffer(value)) return { $bytes: Buffer.from(value).toString('hex') };
    if (types.isCryptoKey(value)) {
      const { type, extractable, usages, algorithm } = value;
      return { $key: this.keys.push(value) - 1, type, extractable, usages, algorithm };
    }
    const isPair = isRecord(value) && 'privateKey' in value;
    return isPair ? { publicKey: this.pack(value.publicKey), privateKey: this.pack(value.privateKey) } : value;
  }
}
