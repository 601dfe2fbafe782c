import type { Token } from '../tree';

/** An option under its long name, or a URL under the name `url`. */
export interface CurlOption {
  readonly name: string;
  readonly word: Token;
  readonly value?: Token;
}

// prettier-ignore
const LONG_NAMES: Readonly<Record<string, string>> = {
  A: 'user-agent', b: 'cookie', c: 'cookie-jar', C: 'continue-at', d: 'data', D: 'dump-header', e: 'referer',
  E: 'cert', f: 'fail', F: 'form', g: 'globoff', G: 'get', H: 'header', i: 'include', I: 'head', k: 'insecure',
  K: 'config', L: 'location', m: 'max-time', N: 'no-buffer', o: 'output', O: 'remote-name', r: 'range', s: 'silent',
  S: 'show-error', T: 'upload-file', u: 'user', U: 'proxy-user', v: 'verbose', w: 'write-out', x: 'proxy',
  X: 'request', y: 'speed-time', Y: 'speed-limit', z: 'time-cond', '#': 'progress-bar',
};

/** Also those that are ignored, so that their values are not taken for the URL. */
const TAKES_VALUE = new Set(
  (
    'aws-sigv4 cacert capath cert cert-type ciphers config connect-timeout connect-to continue-at cookie cookie-jar ' +
    'data data-ascii data-binary data-raw data-urlencode dns-servers doh-url dump-header etag-compare etag-save ' +
    'expect100-timeout form form-string header interface json keepalive-time key key-type limit-rate local-port ' +
    'max-filesize max-redirs max-time netrc-file noproxy oauth2-bearer output output-dir pass pinnedpubkey proto ' +
    'proxy proxy-cacert proxy-header proxy-user range referer request request-target resolve retry retry-delay ' +
    'retry-max-time socks5 socks5-hostname speed-limit speed-time stderr time-cond tls-max trace trace-ascii ' +
    'unix-socket upload-file url url-query user user-agent variable write-out'
  ).split(' '),
);

/** The rest of a word, with the word's own span where quoting makes a closer one unknowable. */
export function restOf(word: Token, from: number): Token {
  return { text: word.text.slice(from), start: Math.min(word.start + from, word.end), end: word.end };
}

/** An option that needs a value and has none comes back without one. */
export function readOptions(words: readonly Token[]): CurlOption[] {
  const options: CurlOption[] = [];
  const remaining = words.values();
  for (const word of remaining) {
    const { text } = word;
    if (!/^-./.test(text)) {
      options.push({ name: 'url', word, value: word });
    } else if (text.startsWith('--')) {
      const equals = text.indexOf('=');
      const name = text.slice(2, equals < 0 ? undefined : equals);
      if (equals >= 0) options.push({ name, word, value: restOf(word, equals + 1) });
      else if (name !== '')
        options.push({ name, word, value: TAKES_VALUE.has(name) ? remaining.next().value : undefined });
    } else {
      for (let at = 1; at < text.length; at++) {
        const name = LONG_NAMES[text.charAt(at)] ?? text.charAt(at);
        if (TAKES_VALUE.has(name)) {
          options.push({ name, word, value: at + 1 < text.length ? restOf(word, at + 1) : remaining.next().value });
          break;
        }
        options.push({ name, word });
      }
    }
  }
  return options;
}

export function lacksValue(option: CurlOption): boolean {
  return option.value === undefined && TAKES_VALUE.has(option.name);
}
