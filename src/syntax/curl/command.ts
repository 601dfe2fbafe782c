import type { Cursor } from '../cursor';
import { asHeader } from '../missing-colon';
import { slice, spanOf, type SourceLine } from '../source-line';
import type { CurlData, CurlField, Directive, HeaderNode, Message, Span, Token } from '../tree';
import { readData, readField } from './data';
import { lacksValue, readOptions, type CurlOption } from './options';
import { splitWords } from './words';

const DATA_OPTIONS = new Set([
  'data',
  'data-ascii',
  'data-binary',
  'data-raw',
  'data-urlencode',
  'json',
  'upload-file',
]);
const HEADER_OPTIONS = new Map([
  ['user-agent', ['User-Agent', '']],
  ['referer', ['Referer', '']],
  ['range', ['Range', 'bytes=']],
  ['oauth2-bearer', ['Authorization', 'Bearer ']],
]);
const DIRECTIVE_OPTIONS = new Map([
  ['insecure', ['no-reject-unauthorized', '']],
  ['max-time', ['timeout', ' s']],
  ['connect-timeout', ['connection-timeout', ' s']],
  ['proxy', ['proxy', '']],
  ['retry', ['retry', '']],
]);
/** Read by name below, or asking for what Reqline does anyway. */
const OTHER_KNOWN_OPTIONS = new Set(
  'url request head get user basic digest aws-sigv4 unix-socket http2 http2-prior-knowledge http1.1 location compressed globoff path-as-is'.split(
    ' ',
  ),
);
/** They change only what curl prints. */
const DISPLAY_OPTIONS = new Set(
  'silent show-error verbose include no-buffer progress-bar no-progress-meter write-out'.split(' '),
);

/** Reads a pasted curl command as a request. */
export function readCurl(cursor: Cursor, line: SourceLine): Message {
  const start = line.start + line.text.search(/curl/i);
  const { words, problems, end } = splitWords(cursor.text, start, cursor.blockEnd);
  cursor.skipPast(Math.max(end - 1, start));
  for (const problem of problems)
    cursor.report(
      problem.isFatal ? 'error' : 'warning',
      'curl',
      problem,
      problem.message,
      problem.isIgnored ? '' : undefined,
    );
  return new CurlReader(cursor, readOptions(words.slice(1))).toMessage(line);
}

class CurlReader {
  private readonly headers: HeaderNode[] = [];
  private readonly directives: Directive[] = [];
  private readonly data: CurlData[] = [];
  private readonly fields: CurlField[] = [];
  /** In lower case, with those that `-H 'Name:'` removes. */
  private readonly writtenHeaders = new Set<string>();

  constructor(
    private readonly cursor: Cursor,
    private readonly options: readonly CurlOption[],
  ) {}

  toMessage(line: SourceLine): Message {
    for (const { name, value } of this.options) if (name === 'header' && value) this.readHeader(value);
    for (const option of this.options) this.readOption(option);
    this.addCredentials();
    this.addContentType();
    const [url, secondUrl] = this.options.filter(({ name }) => name === 'url').flatMap(({ value }) => value ?? []);
    if (!url) this.cursor.report('error', 'curl', line, 'This curl command has no URL.');
    if (secondUrl)
      this.cursor.report(
        'error',
        'curl',
        secondUrl,
        'This reads as a second URL. Quote an argument that holds spaces, and give each URL its own request.',
      );
    if (this.data.length > 0 && this.fields.length > 0)
      this.cursor.report('error', 'curl', line, 'A curl command cannot have both --data and --form.');
    const { headers, directives, data, fields } = this;
    return {
      requestLine: spanOf(line),
      method: this.method(),
      url: url ? [url] : [],
      version: this.version(),
      headers,
      directives,
      curl: {
        data,
        fields,
        dataSeparator: this.find('json') ? '' : '&',
        dataInQuery: this.find('get') !== undefined,
        socketPath: this.find('unix-socket')?.value,
      },
    };
  }

  private find(name: string): CurlOption | undefined {
    return this.options.findLast((option) => option.name === name);
  }

  private readOption(option: CurlOption): void {
    const { name, word, value = { ...word, text: '' } } = option;
    const written = `${name.length > 1 ? '--' : '-'}${name}`;
    const [headerName, prefix = ''] = HEADER_OPTIONS.get(name) ?? [];
    const [directive, suffix = ''] = DIRECTIVE_OPTIONS.get(name) ?? [];
    if (lacksValue(option)) {
      this.cursor.report('error', 'curl', word, `The curl option ${written} needs a value.`);
    } else if (DATA_OPTIONS.has(name)) {
      this.data.push(readData(name, value));
    } else if (name === 'form' || name === 'form-string') {
      const field = readField(name, value);
      if (field) this.fields.push(field);
      else this.cursor.report('error', 'curl', value, `${written} needs name=value.`);
    } else if (headerName) {
      this.addHeader(headerName, prefix + value.text, value);
    } else if (name === 'cookie' && value.text.includes('=')) {
      this.addHeader('Cookie', value.text, value);
    } else if (directive) {
      const key = directive.replaceAll('-', '');
      this.directives.push({
        ...spanOf(word, value),
        key,
        name: { ...word, text: directive },
        value: { ...value, text: value.text + suffix },
      });
    } else if (name !== 'header' && !OTHER_KNOWN_OPTIONS.has(name)) {
      // In `-sLo`, one word holds other options too.
      const isAlone = name.length > 1 || word.text === written;
      const advice = name === 'output' || name === 'remote-name' ? ' To save the response, add a `>> file` line.' : '';
      this.cursor.report(
        DISPLAY_OPTIONS.has(name) ? 'hint' : 'warning',
        'curl',
        isAlone ? spanOf(word, value) : word,
        `The curl option ${written} is ignored.${advice}`,
        isAlone ? '' : undefined,
      );
    }
  }

  private readHeader(argument: Token): void {
    const colon = argument.text.indexOf(':');
    const isEmptyHeader = colon < 0 && argument.text.endsWith(';');
    if (colon <= 0 && !isEmptyHeader) {
      const header = asHeader(argument.text);
      const meant = header && this.cursor.text.slice(argument.start, argument.end).replace(argument.text, () => header);
      this.cursor.report(
        'warning',
        'curl',
        argument,
        'This header is ignored: it needs the form `Name: value`.',
        meant,
      );
      return;
    }
    const name = slice(argument, 0, isEmptyHeader ? argument.text.length - 1 : colon).text;
    const value = isEmptyHeader ? '' : argument.text.slice(colon + 1).trim();
    if (value !== '' || isEmptyHeader) this.headers.push(headerNode(name, value, argument));
    this.writtenHeaders.add(name.toLowerCase());
  }

  /** As in curl, a header given with `-H` wins over one that an option implies. */
  private addHeader(name: string, value: string, span: Span): void {
    if (!this.writtenHeaders.has(name.toLowerCase())) this.headers.push(headerNode(name, value, span));
  }

  private addCredentials(): void {
    const user = this.find('user')?.value;
    if (!user) return;
    const credentials = user.text.includes(':') || user.text.includes('{{') ? user.text : `${user.text}:`;
    const signature = this.find('aws-sigv4')?.value;
    if (signature) {
      const [, , region, service] = signature.text.split(':');
      const scope = `${region ? ` region:${region}` : ''}${service ? ` service:${service}` : ''}`;
      this.addHeader('Authorization', `AWS ${credentials.replace(':', ' ')}${scope}`, user);
    } else {
      this.addHeader('Authorization', `${this.find('digest') ? 'Digest' : 'Basic'} ${credentials}`, user);
    }
  }

  private addContentType(): void {
    const json = this.find('json');
    const [first] = this.data;
    if (json) {
      this.addHeader('Content-Type', 'application/json', json.word);
      this.addHeader('Accept', 'application/json', json.word);
    } else if (first && !this.find('get') && !this.find('upload-file')) {
      this.addHeader('Content-Type', 'application/x-www-form-urlencoded', first.content);
    }
  }

  private method(): string {
    const written = this.find('request')?.value?.text;
    if (written) return written.includes('{{') ? written : written.toUpperCase();
    if (this.find('head')) return 'HEAD';
    if (this.find('upload-file')) return 'PUT';
    return (this.data.length > 0 && !this.find('get')) || this.fields.length > 0 ? 'POST' : 'GET';
  }

  private version(): Token | undefined {
    const priorKnowledge = this.find('http2-prior-knowledge');
    if (priorKnowledge) return { ...priorKnowledge.word, text: 'HTTP/2 (Prior Knowledge)' };
    const negotiated = this.find('http2');
    return negotiated && { ...negotiated.word, text: 'HTTP/2' };
  }
}

function headerNode(name: string, value: string, { start, end }: Span): HeaderNode {
  return {
    start,
    end,
    name: { text: name, start, end },
    value: [{ text: value, start: Math.max(start, end - value.length - 1), end }],
  };
}
