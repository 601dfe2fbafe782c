import { type Header, headerValue, headerValues, mediaTypeOf, withoutHeaders } from '../../headers';
import { encodedField, splitUrl } from '../fields';
import { formDataBoundary, splitFormData } from '../form-data';
import type { Body, Collection, ImportedRequest, Leftover, Part } from '../model';
import { type DataRecord, recordOf, recordsOf, textOf } from './data';
import { uploadPart } from './typed-body';

/** These describe the recorded connection, not the request. */
const CONNECTION_HEADERS = [
  'connection',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'content-length',
];

/** A recording holds no placeholders: all of its text is literal. */
export function readHar(data: DataRecord, name: string): Collection {
  const items: ImportedRequest[] = [];
  const skipped: string[] = [];
  for (const entry of recordsOf(recordOf(data.log).entries)) {
    const url = textOf(recordOf(entry.request).url);
    if (/^https?:\/\//i.test(url)) items.push(readEntry(entry, url));
    else skipped.push(url.replace(/[?,].*/s, '').slice(0, 200));
  }
  const leftovers = skipped.length > 0 ? [{ summary: 'Entries that are not HTTP.', original: skipped.join('\n') }] : [];
  return { name, items, leftovers, environments: [], ordered: true };
}

function readEntry(entry: DataRecord, url: string): ImportedRequest {
  const leftovers: Leftover[] = [];
  const request = recordOf(entry.request);
  const [, host = '', path = ''] = /^\w+:\/\/(?:[^/?#@]*@)?([^/?#]*)([^?#]*)/.exec(url) ?? [];
  const headers = readHeaders(request, host);
  const body = readBody(recordOf(request.postData), headerValue(headers, 'content-type'));
  if (!body && Number(textOf(request.bodySize)) > 0) leftovers.push({ summary: 'The recording lacks the body.' });
  const isRedirect = /^30[12378]$/.test(textOf(recordOf(entry.response).status));
  return {
    title: host + path,
    description: textOf(entry.comment),
    method: textOf(request.method).trim().toUpperCase() || 'GET',
    ...splitUrl([url]),
    headers: headers.map(({ name, value }) => ({ name: [name], value: [value] })),
    body,
    // The request that followed the redirect is an entry of its own.
    directives: isRedirect ? ['no-redirect'] : [],
    leftovers,
  };
}

function pairsOf(rows: unknown): Header[] {
  return recordsOf(rows).map((row) => ({ name: textOf(row.name), value: textOf(row.value) }));
}

function readHeaders(request: DataRecord, host: string): Header[] {
  const recorded = pairsOf(request.headers).filter(
    ({ name, value }) => !name.startsWith(':') && !(name.toLowerCase() === 'host' && value === host),
  );
  // HTTP/2 may send each cookie in a header of its own.
  const sent = headerValues(recorded, 'cookie');
  const cookies = sent.length > 0 ? sent : pairsOf(request.cookies).map(({ name, value }) => `${name}=${value}`);
  // A browser asks for encodings that Reqline may not be able to decode.
  const headers = withoutHeaders(recorded, ...CONNECTION_HEADERS, 'accept-encoding', 'cookie');
  return cookies.length > 0 ? [...headers, { name: 'Cookie', value: cookies.join('; ') }] : headers;
}

function readBody(postData: DataRecord, headerType: string | undefined): Body | undefined {
  const type = headerType ?? textOf(postData.mimeType);
  const defaultType = type || undefined;
  const text = textOf(postData.text);
  const params = recordsOf(postData.params);
  if (text === '') {
    if (params.length === 0) return undefined;
    if (mediaTypeOf(type) === 'multipart/form-data') return { kind: 'multipart', parts: params.map(partOfParam) };
    return { kind: 'form', fields: pairsOf(params).map(({ name, value }) => encodedField([name], [value])) };
  }
  if ((postData.encoding ?? postData._encoding) === 'base64') {
    return { kind: 'raw', content: { bytes: Buffer.from(text, 'base64') }, defaultType };
  }
  const boundary = formDataBoundary(type);
  const parts = boundary === undefined ? undefined : splitFormData(text, boundary);
  if (!parts) return { kind: 'raw', content: { text: [text] }, defaultType };
  return { kind: 'multipart', boundary, parts: parts.map((part) => partOfParam({ ...part, value: part.content })) };
}

function partOfParam(param: DataRecord): Part {
  const name = [textOf(param.name)];
  const value = textOf(param.value);
  const fileName = typeof param.fileName === 'string' ? param.fileName : undefined;
  const contentType = textOf(param.contentType) || undefined;
  // Browsers leave the content of an uploaded file out of a recording.
  if (fileName && (value === '' || value === '(binary)')) return { ...uploadPart(name, fileName), contentType };
  return { name, content: { text: [value] }, fileName, contentType };
}
