import type { Header } from '../headers';
import { MASK, Secrets } from './secrets';

/** One character for each byte of the mask's UTF-8. */
const MASK_BYTES = Buffer.from(MASK).toString('latin1');

/** Masks what is printed or stored about one attempt, unless the user reveals it. */
export class Mask {
  private readonly secrets: Secrets;
  private readonly reveals: boolean;

  constructor({ secrets }: { secrets: Secrets }, { revealsSecrets }: { revealsSecrets: boolean }) {
    this.secrets = revealsSecrets ? new Secrets() : secrets;
    this.reveals = revealsSecrets;
  }

  /** No secret is known, so text and bytes pass as they are. */
  get isIdle(): boolean {
    return this.secrets.isEmpty;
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
      value: this.text(this.reveals ? value : maskedCredentials(name.toLowerCase(), value)),
    }));
  }

  /** Binary data with the UTF-8 of each secret replaced. `isCut` also drops what may be the start of one. */
  bytes(bytes: Buffer, isCut: boolean): Buffer {
    if (this.isIdle) return bytes;
    const masker = this.secrets.masker(MASK_BYTES);
    const all = bytes.toString('latin1');
    return Buffer.from(isCut ? masker.push(all) : masker.end(all), 'latin1');
  }

  /** Like `bytes`, for data of any size. */
  async *chunks(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    if (this.isIdle) {
      yield* chunks;
      return;
    }
    const masker = this.secrets.masker(MASK_BYTES);
    for await (const chunk of chunks) yield Buffer.from(masker.push(chunk.toString('latin1')), 'latin1');
    yield Buffer.from(masker.end(), 'latin1');
  }

  /** For text that goes on beyond its end, perhaps in the middle of a secret. */
  start(text: string): string {
    return this.isIdle ? text : this.secrets.masker(MASK).push(text);
  }

  /** Holds back only what may be the start of a secret, until the next piece tells. */
  async *pieces(pieces: AsyncIterable<string>): AsyncGenerator<string> {
    const masker = this.secrets.masker(MASK);
    for await (const piece of pieces) {
      const masked = this.isIdle ? piece : masker.push(piece);
      if (masked) yield masked;
    }
    const rest = masker.end();
    if (rest) yield rest;
  }
}

function maskedCredentials(name: string, value: string): string {
  if (name === 'authorization' || name === 'proxy-authorization') return value.replace(/^([\w-]+ +)?.+/s, `$1${MASK}`);
  if (name === 'cookie') return value.replace(/(^|;)([^=;]*=)?[^;]*/g, maskedCookie);
  return name === 'set-cookie' ? value.replace(/^([^=;]*=)[^;]+/, `$1${MASK}`) : value;
}

/** A cookie without a `=` is all value. */
function maskedCookie(cookie: string, separator: string, name = ''): string {
  return cookie.slice(separator.length + name.length).trim() === '' ? cookie : separator + name + MASK;
}
