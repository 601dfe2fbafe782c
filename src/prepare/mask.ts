import type { Header } from '../headers';
import { MASK, Secrets } from './secrets';

/** Text that is a secret's start over and over could otherwise be held back for ever. */
const MOST_HELD_BACK = 1_000_000;

/** Masks what is printed or stored about one attempt, unless the user reveals it. */
export class Mask {
  private readonly secrets: Secrets;
  private readonly reveals: boolean;

  constructor({ secrets }: { secrets: Secrets }, { revealsSecrets }: { revealsSecrets: boolean }) {
    this.secrets = revealsSecrets ? new Secrets() : secrets;
    this.reveals = revealsSecrets;
  }

  text(text: string): string {
    return this.secrets.mask(text);
  }

  /** Also hides a password in the address, which no variable marks as a secret. */
  url(url: string): string {
    return this.text(this.reveals ? url : url.replace(/^(\w+:\/\/[^/?#:]*:)[^/?#]+@/, `$1${MASK}@`));
  }

  /** Credentials and cookies are hidden wherever their values came from. */
  headers(headers: readonly Header[]): Header[] {
    return headers.map(({ name, value }) => ({
      name: this.text(name),
      value: this.text(this.reveals ? value : withoutCredentials(name.toLowerCase(), value)),
    }));
  }

  /** Binary data with the UTF-8 of each secret replaced. `isCut` also drops what may be the start of one. */
  bytes(bytes: Buffer, isCut: boolean): Buffer {
    const values = this.secrets.values().map(asBytes);
    const all = bytes.toString('latin1');
    return maskedBytes(isCut ? all.slice(0, safeEnd(all, values)) : all, values);
  }

  /** Like `bytes`, for data of any size. */
  async *chunks(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const values = this.secrets.values().map(asBytes);
    let held = '';
    for await (const chunk of chunks) {
      const all = held + chunk.toString('latin1');
      const end = held.length > MOST_HELD_BACK ? all.length : safeEnd(all, values);
      held = all.slice(end);
      yield maskedBytes(all.slice(0, end), values);
    }
    yield maskedBytes(held, values);
  }

  /** For text that goes on beyond its end, perhaps in the middle of a secret. */
  start(text: string): string {
    return this.text(text.slice(0, safeEnd(text, this.secrets.values())));
  }

  /** Holds back only what may be the start of a secret, until the next piece tells. */
  async *pieces(pieces: AsyncIterable<string>): AsyncGenerator<string> {
    let held = '';
    for await (const piece of pieces) {
      const text = held + piece;
      const end = held.length > MOST_HELD_BACK ? text.length : safeEnd(text, this.secrets.values());
      held = text.slice(end);
      if (end > 0) yield this.text(text.slice(0, end));
    }
    if (held) yield this.text(held);
  }
}

/** One character for each byte of the text's UTF-8. */
function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

function maskedBytes(bytes: string, secrets: readonly string[]): Buffer {
  return Buffer.from(
    secrets.reduce((masked, secret) => masked.replaceAll(secret, asBytes(MASK)), bytes),
    'latin1',
  );
}

/** The last place where the text can be cut without parting a secret, whatever follows. */
function safeEnd(text: string, secrets: readonly string[]): number {
  let end = text.length;
  for (let before = -1; before !== end;) {
    before = end;
    for (const secret of secrets) {
      const first = secret.charAt(0);
      for (
        let at = text.indexOf(first, end - secret.length + 1);
        at >= 0 && at < end;
        at = text.indexOf(first, at + 1)
      ) {
        if (secret.startsWith(text.slice(at, at + secret.length))) end = at;
      }
    }
  }
  return end;
}

function withoutCredentials(name: string, value: string): string {
  if (name === 'authorization' || name === 'proxy-authorization') return value.replace(/^([\w-]+ +)?.+/s, `$1${MASK}`);
  if (name === 'cookie') return value.replace(/=[^;]+/g, `=${MASK}`);
  return name === 'set-cookie' ? value.replace(/^([^=;]*=)[^;]+/, `$1${MASK}`) : value;
}
