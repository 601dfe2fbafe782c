import { isJsonType, isXmlType, mediaTypeOf } from '../../headers';
import { encodeComponent } from '../../prepare/encoding';
import { FORM_TYPE } from '../fields';
import type { Body, Content, Field, Leftover, Part, Upload } from '../model';
import { displayText, isEmpty, joinTemplates, literalOf, mapLiterals, type Template } from '../template';
import { formatOf, standsInline } from './inline';
import { commentLines, oneLine, sourceOf, UNPRINTABLE, UnwritableTextError } from './text';

const LONGEST_FORM_LINE = 60;
const UNSAFE_IN_NAME = new RegExp(`["\\n]|${UNPRINTABLE.source}`, 'gu');

/** Stores content beside the request file, and gives its relative path. */
export type SideFileStore = (content: string | Buffer, extension: string) => string;

export interface WrittenBody {
  readonly lines: readonly string[];
  /** For a request that names none. */
  readonly defaultType?: string;
  /** Headers that the body needs as they are here, whatever the request names. */
  readonly headers?: readonly (readonly [name: string, value: string])[];
}

/** Writes one request's body inline where the parser reads it back unchanged, and else to a file of its own. */
export class BodyWriter {
  /** The body has braces of its own and no placeholder, so it needs `# @no-substitution` in place of escapes. */
  readonly isVerbatim: boolean;

  constructor(
    private readonly body: Body,
    private readonly store: SideFileStore,
    private readonly leftovers: Leftover[],
  ) {
    const texts = templatesOf(body).map(literalOf);
    const bytes = body.kind === 'raw' && 'bytes' in body.content ? [body.content.bytes] : [];
    const hasBraces = [...texts, ...bytes].some((text) => text?.includes('{{') || text?.includes('\\{\\{'));
    this.isVerbatim = hasBraces && !texts.includes(undefined);
  }

  write(contentType: string | undefined): WrittenBody {
    const { body } = this;
    switch (body.kind) {
      case 'raw': {
        const mediaType = mediaTypeOf(contentType ?? body.defaultType);
        return { lines: this.rawLines(body.content, mediaType, body.dropsComments), defaultType: body.defaultType };
      }
      case 'form':
        return this.form(body.fields, mediaTypeOf(contentType ?? FORM_TYPE));
      case 'multipart':
        return this.multipart(body.parts, body.boundary, mediaTypeOf(contentType));
      case 'graphql':
        return { ...this.graphql(body.query, body.variables), defaultType: 'application/json' };
    }
  }

  private source(template: Template): string {
    return this.isVerbatim ? displayText(template) : sourceOf(template);
  }

  private rawLines(content: Content, mediaType: string, dropsComments = false): string[] {
    const extension = isJsonType(mediaType) ? 'json' : isXmlType(mediaType) ? 'xml' : 'txt';
    if ('bytes' in content) return [`< ${this.store(content.bytes, 'bin')}`];
    if ('upload' in content) {
      if (content.upload.confirmed) return [includeLine(content.upload)];
      this.leftovers.push({
        summary: 'The body is a file. To send it, check this line and make it the body.',
        original: includeLine(content.upload),
      });
      return [];
    }
    const source = this.source(content.text);
    const inline = inlineText(source, mediaType, dropsComments);
    return inline === undefined ? [this.sideFile(content.text, extension)] : [inline];
  }

  private sideFile(text: Template, extension: string): string {
    const literal = literalOf(text);
    // In a part of a body that has placeholders, a plain include keeps literal braces as they are.
    if (literal !== undefined) return `< ${this.store(literal, extension)}`;
    const source = sourceOf(text);
    // A byte-order mark keeps such a start from being taken for one, or for UTF-16.
    const mark = /^(\ufeff|.?\0)/s.test(source) ? '\ufeff' : '';
    return `<@ ${this.store(mark + source, extension)}`;
  }

  private form(fields: readonly Field[], mediaType: string): WrittenBody {
    const enabled = fields.filter((field) => !field.disabled).map(pairOf);
    const disabled = fields
      .filter((field) => field.disabled)
      .flatMap((field) => commentLines(`&${oneLine(displayText(pairOf(field)))}`));
    const whole = joinTemplates(enabled, '&');
    if (mediaType !== FORM_TYPE) return { lines: isEmpty(whole) ? [] : this.rawLines({ text: whole }, mediaType) };
    const isShort = displayText(whole).length <= LONGEST_FORM_LINE;
    const lines = (isShort ? [whole] : enabled).map((pair, index) => (index > 0 ? '&' : '') + this.source(pair));
    return { lines: [...lines.filter(Boolean), ...disabled], defaultType: FORM_TYPE };
  }

  private multipart(parts: readonly Part[], wanted: string | undefined, mediaType: string): WrittenBody {
    const texts = parts.flatMap(templatesOfPart).map(displayText);
    let boundary = wanted ?? 'reqline-boundary';
    for (let count = 2; wanted === undefined && texts.some((text) => text.includes(boundary)); count *= 11) {
      boundary = `reqline-${count}-boundary`;
    }
    const lines = parts.flatMap((part) => {
      const head = [[`--${boundary}`], ...partHeaders(part), []];
      const { content } = part;
      if (!part.disabled && !('upload' in content && !content.upload.confirmed))
        return [...head.map((line) => this.source(line)), this.partContent(content)];
      const shown =
        'upload' in content ? includeLine(content.upload) : 'text' in content ? displayText(content.text) : '';
      const summary = part.disabled
        ? `The form field "${displayText(part.name)}" is disabled.`
        : `The form field "${displayText(part.name)}" is a file. To send it, check these lines and add them to the body.`;
      this.leftovers.push({ summary, original: [...head.map(displayText), shown].join('\n') });
      return [];
    });
    const type = /^multipart\/[\w-]+$/.test(mediaType) ? mediaType : 'multipart/form-data';
    const quoted = /^[\w'+.-]+$/.test(boundary) ? boundary : `"${boundary}"`;
    return { lines: [...lines, `--${boundary}--`], headers: [['Content-Type', `${type}; boundary=${quoted}`]] };
  }

  private partContent(content: Content): string {
    if ('upload' in content) return includeLine(content.upload);
    if ('bytes' in content) return `< ${this.store(content.bytes, 'bin')}`;
    // Line ends in a part would be sent as CRLF, and `/*` could open a comment that a later part closes.
    const shown = displayText(content.text);
    if (/\n|^\s*\/\*|\\\{/.test(shown)) return this.sideFile(content.text, 'txt');
    const source = this.source(content.text);
    const fits = standsInline('POST /\nContent-Type: multipart/form-data; boundary=a', `--a\n\n${source}\n--a--`);
    return fits ? source : this.sideFile(content.text, 'txt');
  }

  private graphql(query: Template, variables: Template): WrittenBody {
    const values = /^(\{\s*\})?$/.test(displayText(variables)) ? [] : [this.source(variables)];
    const source = [this.source(query), ...values].join('\n\n');
    // Comment lines are not sent, but in a block string such a line is no comment.
    const isComment = (line: string): boolean => !source.includes('"""') && /^\s*(#|\/\/)/.test(line);
    if (standsInline('GRAPHQL /', source, isComment)) {
      return { lines: [source], headers: [['X-Request-Type', 'GraphQL']] };
    }
    const escaped = mapLiterals(query, (text) => JSON.stringify(text).slice(1, -1));
    const json = joinTemplates([
      ['{"query": "'],
      escaped,
      ['", "variables": '],
      isEmpty(variables) ? ['{}'] : variables,
      ['}'],
    ]);
    return { lines: [this.sideFile(json, 'json')] };
  }
}

function partHeaders({ name, fileName, contentType }: Part): Template[] {
  const quoted = (text: Template): Template => [
    '"',
    ...mapLiterals(text, (literal) => literal.replace(UNSAFE_IN_NAME, encodeComponent)),
    '"',
  ];
  const file = fileName === undefined ? [] : ['; filename=', ...quoted([fileName])];
  const type = contentType ? [[`Content-Type: ${oneLine(contentType)}`]] : [];
  return [['Content-Disposition: form-data; name=', ...quoted(name), ...file], ...type];
}

/** The text to write, if there is one that is sent as `source`. */
function inlineText(source: string, mediaType: string, dropsComments: boolean): string | undefined {
  const format = formatOf(mediaType, source);
  // Sending gives these their own line ends and encoding.
  if (format === 'multipart' || format === 'form') return undefined;
  if (format === 'ndjson' && !source.endsWith('\n')) return undefined;
  if (format === 'json' && !dropsComments && /\/[/*]/.test(source.replace(/"(?:[^"\\]|\\.){0,5000}"/g, '')))
    return undefined;
  const text = format === 'ndjson' ? source.slice(0, -1) : source;
  const isComment = (line: string): boolean =>
    dropsComments && format === 'json' && /^\s*(\/\/|\/\*.*\*\/\s*$)/.test(line);
  const head = `POST /${mediaType === '' ? '' : `\nContent-Type: ${oneLine(mediaType)}`}`;
  return standsInline(head, text, isComment) ? text : undefined;
}

function includeLine({ path, confirmed }: Upload): string {
  if (confirmed && (oneLine(path) !== path || /^$|\{[%{]/.test(path)))
    throw new UnwritableTextError('a path is not plain');
  return `< ${oneLine(path) || './choose-a-file'}`;
}

export function pairOf({ name, value }: Field): Template {
  return joinTemplates(value ? [name, value] : [name], '=');
}

function templatesOfPart({ name, content, fileName = '', contentType = '' }: Part): Template[] {
  return [name, [fileName], [contentType], 'text' in content ? content.text : []];
}

export function templatesOf(body: Body): Template[] {
  switch (body.kind) {
    case 'raw':
      return 'text' in body.content ? [body.content.text] : [];
    case 'form':
      return body.fields.filter((field) => !field.disabled).map(pairOf);
    case 'multipart':
      return body.parts.filter((part) => !part.disabled).flatMap(templatesOfPart);
    case 'graphql':
      return [body.query, body.variables];
  }
}
