// The library's entry point brings in a validator and a form encoder, and rewrites URLs and JSON; its clients do not.
import { httpclient } from 'httpsnippet/dist/targets/csharp/httpclient/client';
import { native as go } from 'httpsnippet/dist/targets/go/native/client';
import { nethttp } from 'httpsnippet/dist/targets/java/nethttp/client';
import { fetch as fetchClient } from 'httpsnippet/dist/targets/javascript/fetch/client';
import { curl as php } from 'httpsnippet/dist/targets/php/curl/client';
import { requests } from 'httpsnippet/dist/targets/python/requests/client';
import { native as ruby } from 'httpsnippet/dist/targets/ruby/native/client';
import type { Client } from 'httpsnippet/dist/targets/targets';
import type { LanguageId } from './targets';

export interface Language {
  readonly client: Client;
  readonly literal: (text: string) => string;
  /** Its HTTP library writes each character of a header as one byte. */
  readonly hasLatin1Headers?: boolean;
  /** Expressions for a body that is more than plain text. */
  readonly bytes: {
    /** The code to replace, where that is more than the body's string. */
    readonly replaces?: RegExp;
    readonly text: (literal: string) => string;
    readonly binary: (bytes: Buffer) => string;
    readonly file: (literal: string) => string;
    readonly join: (parts: string[]) => string;
  };
  /** Mends the library's code, while it still holds markers in place of the request's text. */
  readonly mend?: (code: string, facts: { method: string; readsFiles: boolean; hasBinary: boolean }) => string;
}

const hex = (character: string, width: number): string => character.charCodeAt(0).toString(16).padStart(width, '0');
const base64 = (bytes: Buffer): string => `"${bytes.toString('base64')}"`;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function quoter(special: RegExp, unicode = (character: string) => `\\u${hex(character, 4)}`): (text: string) => string {
  const escape = (character: string): string => SHORT_ESCAPES[character] ?? unicode(character);
  return (text) => `"${text.replace(special, '\\$&').replace(/[\p{Cc}\u2028\u2029\ufeff]/gu, escape)}"`;
}

const plainLiteral = quoter(/["\\]/g);

const GO_READ_FILE = `
func readFile(name string) string {
\tcontent, err := os.ReadFile(name)
\tif err != nil {
\t\tpanic(err)
\t}
\treturn string(content)
}`;

export const LANGUAGES: Readonly<Record<LanguageId, Language>> = {
  fetch: {
    client: fetchClient,
    literal: (text) => `'${quoter(/['\\]/g)(text).slice(1, -1)}'`,
    hasLatin1Headers: true,
    bytes: {
      text: (literal) => literal,
      binary: (bytes) => `Uint8Array.from(atob(${base64(bytes)}), (byte) => byte.charCodeAt(0))`,
      file: (literal) => `await openAsBlob(${literal})`,
      join: (parts) => `new Blob([${parts.join(', ')}])`,
    },
    mend: (code, { readsFiles }) =>
      (readsFiles ? "import { openAsBlob } from 'node:fs';\n\n" : '') +
      code.replace('response.json()', 'response.text()'),
  },
  python: {
    client: requests,
    literal: plainLiteral,
    hasLatin1Headers: true,
    bytes: {
      text: (literal) => `${literal}.encode()`,
      binary: (bytes) => `base64.b64decode(${base64(bytes)})`,
      file: (literal) => `open(${literal}, "rb").read()`,
      join: (parts) => parts.join(' + '),
    },
    mend: (code, { hasBinary }) =>
      (hasBinary ? 'import base64\n' : '') + code.replace('response.json()', 'response.text'),
  },
  go: {
    client: go,
    literal: plainLiteral,
    bytes: {
      text: (literal) => literal,
      binary: (bytes) => `"${bytes.toString('latin1').replace(/[^\w ]/g, (byte) => `\\x${hex(byte, 2)}`)}"`,
      file: (literal) => `readFile(${literal})`,
      join: (parts) => parts.join(' + '),
    },
    mend(code, { readsFiles }) {
      const withHost = code.replace(/req\.Header\.Add\("host", (.*)\)/i, 'req.Host = $1');
      return readsFiles ? `${withHost.replace('"io"', '"io"\n\t"os"')}\n${GO_READ_FILE}` : withHost;
    },
  },
  csharp: {
    client: httpclient,
    literal: plainLiteral,
    bytes: {
      replaces: /new StringContent\("~body~"\)/,
      text: (literal) => `System.Text.Encoding.UTF8.GetBytes(${literal})`,
      binary: (bytes) => `Convert.FromBase64String(${base64(bytes)})`,
      file: (literal) => `File.ReadAllBytes(${literal})`,
      join: (parts) =>
        `new ByteArrayContent(${parts.length === 1 ? parts[0] : `new[] { ${parts.join(', ')} }.SelectMany(part => part).ToArray()`})`,
    },
    // The constructor refuses a type with parameters.
    mend: (code) =>
      code
        .replace('new MediaTypeHeaderValue("")', 'null')
        .replace('new MediaTypeHeaderValue(', 'MediaTypeHeaderValue.Parse('),
  },
  java: {
    client: nethttp,
    literal: plainLiteral,
    bytes: {
      replaces: /HttpRequest\.BodyPublishers\.ofString\("~body~"\)/,
      text: (literal) => `HttpRequest.BodyPublishers.ofString(${literal})`,
      binary: (bytes) =>
        `HttpRequest.BodyPublishers.ofByteArray(java.util.Base64.getDecoder().decode(${base64(bytes)}))`,
      file: (literal) => `HttpRequest.BodyPublishers.ofFile(java.nio.file.Path.of(${literal}))`,
      join: (parts) => (parts.length === 1 ? parts.join() : `HttpRequest.BodyPublishers.concat(${parts.join(', ')})`),
    },
  },
  php: {
    client: php,
    literal: quoter(/["\\$]/g, (character) => `\\u{${hex(character, 2)}}`),
    bytes: {
      text: (literal) => literal,
      binary: (bytes) => `base64_decode(${base64(bytes)})`,
      file: (literal) => `file_get_contents(${literal})`,
      join: (parts) => parts.join(' . '),
    },
    // Without this, curl waits for a body that never comes.
    mend: (code, { method }) =>
      method === 'HEAD' ? code.replace('CURLOPT_CUSTOMREQUEST => "HEAD"', 'CURLOPT_NOBODY => true') : code,
  },
  ruby: {
    client: ruby,
    literal: quoter(/["\\]|#(?=[{$@])/g),
    bytes: {
      text: (literal) => `${literal}.b`,
      binary: (bytes) => `${base64(bytes)}.unpack1("m")`,
      file: (literal) => `File.binread(${literal})`,
      join: (parts) => parts.join(' + '),
    },
    mend: (code) => code.replace(/Net::HTTP::[\w-]+/g, (name) => name.replaceAll('-', '_')),
  },
};
