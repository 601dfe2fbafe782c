import { InputError, located } from '../../errors';
import { headerValues, isNamed, withoutHeaders, type Header } from '../../headers';
import { detachedToken } from '../../syntax/placeholders';
import type { HeaderNode, Token } from '../../syntax/tree';
import { withPlainSpaces } from '../encoding';
import { SelfReferenceError } from '../errors';
import { placeInAuthorization } from '../placement/login';
import { placeInUrl } from '../placement/url';
import { isForeign, textOf, type Expansion } from '../variables/pieces';
import type { Scope } from '../variables/scope';
import { version } from '../../../package.json';

class HeaderError extends InputError {
  override readonly name = 'HeaderError';
}

const NAME = /^[!#$%&'*+.^_`|~\w-]+$/;
// eslint-disable-next-line no-control-regex
const CONTROL_CHARACTER = /[\x00-\x08\x0a-\x1f\x7f]/;

/** The request's own headers, in order. */
export async function writtenHeaders(nodes: readonly HeaderNode[], scope: Scope): Promise<Header[]> {
  const headers: Header[] = [];
  for (const node of nodes) {
    try {
      const plain = plainHeader(node);
      if (plain) {
        headers.push(plain);
        continue;
      }
      const value: Expansion[] = [];
      for (const piece of node.value) value.push(await scope.expand(plainToken(piece)));
      const name = node.name && (await headerName(node.name, scope));
      if (name === undefined) headers.push(...headerLines(value.flat()));
      else headers.push(checked(name, value.map((line) => valueText(name, line, scope)).join(' ')));
    } catch (error) {
      throw located(error, scope.context.shared.file.locate(node.start));
    }
  }
  return withOneCookieHeader(headers);
}

/** Adds those of scripts, the environment and the settings, where the request does not set them itself. */
export async function withDefaultHeaders(
  own: readonly Header[],
  fromScripts: readonly Header[],
  scope: Scope,
): Promise<Header[]> {
  const { environment, access } = scope.context.shared;
  const headers = [...own];
  const lacks = (name: string): boolean => !headers.some((header) => isNamed(header, name));
  for (const { name, value } of fromScripts) if (lacks(name)) headers.push(checked(name, value));
  const fromSettings = Object.entries(access.workspace.settings.defaultHeaders).map(([name, value]) => ({
    name,
    value,
    entry: undefined,
  }));
  for (const { name, value, entry } of [...environment.defaultHeaders, ...fromSettings]) {
    if (!lacks(name)) continue;
    try {
      headers.push(
        checked(
          name,
          value.includes('{')
            ? valueText(name, await scope.expand(detachedToken(value), scope.sourceAt(entry?.location, name)), scope)
            : value,
        ),
      );
    } catch (error) {
      // A default header that takes its token from the login cannot go on the login itself.
      if (!(error instanceof SelfReferenceError)) throw error;
    }
  }
  return withUserAgent(headers);
}

export function withUserAgent(headers: Header[]): Header[] {
  const hasOwn = headers.some((header) => isNamed(header, 'User-Agent'));
  return hasOwn ? headers : [...headers, { name: 'User-Agent', value: `Reqline/${version}` }];
}

/** Most headers have no placeholder, and so need no waiting. */
function plainHeader({ name, value }: HeaderNode): Header | undefined {
  const text = value.length === 1 ? value[0]?.text : undefined;
  if (!name || text === undefined || name.text.includes('{') || text.includes('{')) return undefined;
  return checked(name.text, withPlainSpaces(text));
}

/** Host can say where a bare path is sent, so data extends it no more than it does a URL. */
function valueText(name: string, value: Expansion, scope: Scope): string {
  if (name.toLowerCase() === 'authorization') return placeInAuthorization(value, scope.context.shared.secrets);
  return name.toLowerCase() === 'host' ? placeInUrl(value, { encodes: true, warn: () => undefined }) : textOf(value);
}

function plainToken(token: Token): Token {
  return { ...token, text: withPlainSpaces(token.text) };
}

async function headerName(name: Token, scope: Scope): Promise<string> {
  if (!name.text.includes('{')) return name.text;
  const expansion = await scope.expand(name);
  if (expansion.some(isForeign)) throw dataAsHeader();
  return textOf(expansion);
}

function checked(name: string, value: string): Header {
  if (!NAME.test(name)) throw new HeaderError(`"${name.slice(0, 100)}" is not a valid header name.`);
  if (CONTROL_CHARACTER.test(value)) {
    throw new HeaderError(
      `The value of the header ${name} holds a line break or another control character, which a header cannot carry.`,
    );
  }
  return { name, value: value.trim() };
}

/** A variable that stands for whole lines. Only the user can name a header, and only typed text can start a line. */
function headerLines(expansion: Expansion): Header[] {
  const lines = [''];
  for (const { text, origin } of expansion) {
    const current = lines.pop() ?? '';
    if (origin === 'written') {
      const [first = '', ...rest] = text.split(/\r?\n|(?:\\r)?\\n/);
      lines.push(current + first, ...rest);
    } else if (current.includes(':') || origin === 'input') {
      lines.push(current + text);
    } else if (origin === 'unresolved') {
      lines.push(current);
    } else {
      throw dataAsHeader();
    }
  }
  return lines
    .filter((line) => line.trim() !== '')
    .map((line) => {
      const colon = line.indexOf(':');
      if (colon < 0 || !NAME.test(line.slice(0, colon).trim())) {
        throw new HeaderError(
          'A variable that stands among the headers must hold `Name: value`. If it is the body, put a blank line before it.',
        );
      }
      return checked(line.slice(0, colon).trim(), line.slice(colon + 1));
    });
}

function dataAsHeader(): HeaderError {
  return new HeaderError(
    'A value from a response, a script or a data file can be the value of a header, but not its name or its line.',
  );
}

/** HTTP/1.1 allows one Cookie header, and many servers read only the first. */
function withOneCookieHeader(headers: Header[]): Header[] {
  const cookies = headerValues(headers, 'Cookie');
  if (cookies.length < 2) return headers;
  const first = headers.findIndex((header) => isNamed(header, 'Cookie'));
  return withoutHeaders(headers, 'Cookie').toSpliced(first, 0, {
    name: headers[first]?.name ?? 'Cookie',
    value: cookies.join('; '),
  });
}
