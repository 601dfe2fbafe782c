import { encodedField, FORM_TYPE, splitUrl, typedField, withPathValues } from '../fields';
import type { Body, Field, Leftover, Part } from '../model';
import { type Template, trimTemplate } from '../template';
import { type DataRecord, recordOf, recordsOf, textOf } from './data';
import type { TextReader } from './dynamic-variables';
import { graphqlBody, typedBody, uploadBody, uploadPart } from './typed-body';

export function readPostmanUrl(data: unknown, text: TextReader): { url: Template; query: Field[] } {
  const parts = typeof data === 'string' ? { raw: data } : recordOf(data);
  // Postman sends the parts; `raw` is only what it shows.
  const written = splitUrl(trimTemplate(text(parts.raw)));
  const address = parts.host === undefined && parts.raw ? written.url : addressOf(parts, text);
  const values = new Map(recordsOf(parts.variable).map((row) => [textOf(row.key ?? row.id), text(row.value)]));
  const url = withPathValues(address, /(?<=\/):([\w-]+)(?=[/.]|$)/, values);
  if (!Array.isArray(parts.query)) return { url, query: written.query };
  const query = recordsOf(parts.query)
    .filter((row) => row.key || row.value)
    .map((row) => typedField(text(row.key), (row.value ?? null) === null ? undefined : text(row.value), isOff(row)));
  return { url, query };
}

function addressOf(parts: DataRecord, text: TextReader): Template {
  const joined = (value: unknown, separator: string): string =>
    [value]
      .flat()
      .map((segment) => textOf(recordOf(segment).value ?? segment))
      .join(separator);
  const { user, password } = recordOf(parts.auth);
  const path = joined(parts.path, '/');
  const pieces = [
    parts.protocol ? `${textOf(parts.protocol)}://` : '',
    user ? `${textOf(user)}:${textOf(password)}@` : '',
    joined(parts.host, '.'),
    parts.port ? `:${textOf(parts.port)}` : '',
    Array.isArray(parts.path) ? (parts.path.length > 0 ? `/${path}` : '') : path.replace(/^(?!\/|$)/, '/'),
  ];
  return trimTemplate(text(pieces.join('')));
}

export function readPostmanHeaders(data: unknown, text: TextReader): Field[] {
  const rows = typeof data === 'string' ? data.split(/\r?\n/).map(headerRow) : recordsOf(data);
  return rows
    .filter((row) => row.key)
    .map((row) => ({ name: text(row.key), value: text(row.value), disabled: isOff(row) }));
}

function headerRow(line: string): DataRecord {
  const [, comment, key, value] = /^(\/\/)?([^:]*):?(.*)/.exec(line.trim()) ?? [];
  return { key, value, disabled: comment !== undefined };
}

export function readPostmanBody(
  body: DataRecord,
  headers: readonly Field[],
  text: TextReader,
  leftovers: Leftover[],
): Body | undefined {
  const mode = textOf(body.mode) || 'raw';
  const rows = recordsOf(body[mode]).filter((row) => row.key || row.value || row.src);
  switch (mode) {
    case 'raw':
      return typedBody(text(body.raw), textOf(recordOf(recordOf(body.options).raw).language), headers);
    case 'urlencoded': {
      if (typeof body.urlencoded === 'string') {
        const content = { text: text(body.urlencoded) };
        return { kind: 'raw', content, defaultType: FORM_TYPE };
      }
      const fields = rows.map((row) => encodedField(text(row.key), text(row.value), isOff(row)));
      return fields.length > 0 ? { kind: 'form', fields } : undefined;
    }
    case 'formdata':
      return rows.length > 0 ? { kind: 'multipart', parts: rows.flatMap((row) => partsOf(row, text)) } : undefined;
    case 'file': {
      const file = recordOf(body.file);
      if (file.content) return { kind: 'raw', content: { text: text(file.content) } };
      return uploadBody(textOf(file.src ?? body.file));
    }
    case 'graphql':
      return graphqlBody(text(recordOf(body.graphql).query), text(recordOf(body.graphql).variables));
    default:
      if (mode !== 'none') leftovers.push({ summary: `A body of mode "${mode}".` });
      return undefined;
  }
}

function partsOf(row: DataRecord, text: TextReader): Part[] {
  const details = { contentType: textOf(row.contentType) || undefined, disabled: isOff(row) };
  if (row.type !== 'file') return [{ name: text(row.key), content: { text: text(row.value) }, ...details }];
  const paths = [row.src].flat().map(textOf);
  return (paths.length > 0 ? paths : ['']).map((path) => ({ ...uploadPart(text(row.key), path), ...details }));
}

export function isOff(row: DataRecord): boolean {
  return row.disabled === true || row.enabled === false;
}
