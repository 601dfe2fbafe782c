import { lookup } from 'mime-types';
import { parse } from '../syntax/parser';
import type { CurlData, CurlDetails, CurlField, RequestNode } from '../syntax/tree';
import { asComponent, asFormIfEncoded, splitFields, splitUrl } from './fields';
import type { Body, ImportedRequest, Leftover, Part } from './model';
import { uploadPart } from './read/typed-body';
import { joinTemplates, mapLiterals, type Template } from './template';
import { writeRequest } from './write/request';
import { oneLine, templateOf, UnwritableTextError } from './write/text';

/**
 * The request that a curl command stands for; `undefined` if the text is anything but one whole command, or if only
 * the command itself can say what it sends. Left as it is, such a command still runs.
 */
export function curlAsRequest(text: string): string | undefined {
  const { requests, problems } = parse(text);
  const [node] = requests;
  if (!node?.curl || requests.length > 1 || problems.some(({ severity }) => severity === 'error')) return undefined;
  const extras = [node.scriptsBefore, node.scriptsAfter, node.assertions, node.saves, node.responseLinks];
  const around = text.slice(0, node.requestLine.start) + text.slice(node.end);
  if (around.trim() !== '' || extras.some((found) => found.length > 0) || node.curl.socketPath) return undefined;
  const leftovers = problems
    .filter(({ severity }) => severity === 'warning')
    .map(({ message }) => ({ summary: message }));
  try {
    return writeRequest(requestOf(node, node.curl, leftovers), () => {
      throw new UnwritableTextError('its body needs a file of its own');
    }).text;
  } catch (error) {
    if (error instanceof UnwritableTextError) return undefined;
    throw error;
  }
}

function requestOf(node: RequestNode, curl: CurlDetails, leftovers: Leftover[]): ImportedRequest {
  const { url, query } = splitUrl(templateOf(node.url.map((piece) => piece.text).join('')));
  const moved = curl.dataInQuery && curl.data.length > 0 ? splitFields(dataText(curl)) : [];
  const headers = node.headers.map((header) => ({
    name: templateOf(header.name?.text ?? ''),
    value: templateOf(header.value.map((piece) => piece.text).join(' ')),
  }));
  const body = bodyOf(curl);
  return {
    title: '',
    method: node.method,
    url,
    query: [...query, ...moved],
    version: node.version?.text,
    headers,
    body: body && asFormIfEncoded(body, headers),
    directives: node.directives.map(({ name, value }) => oneLine(`${name.text} ${value.text}`)),
    leftovers,
  };
}

function bodyOf(curl: CurlDetails): Body | undefined {
  const [first, second] = curl.data;
  if (curl.fields.length > 0) return { kind: 'multipart', parts: curl.fields.map(partOf) };
  if (!first || curl.dataInQuery) return undefined;
  if (first.isFile && !second && first.treatment !== 'url-encode') {
    return { kind: 'raw', content: { upload: { path: first.content.text, confirmed: true } } };
  }
  return { kind: 'raw', content: { text: dataText(curl) } };
}

function dataText({ data, dataSeparator }: CurlDetails): Template {
  const textOf = ({ prefix, content, isFile, treatment }: CurlData): Template => {
    if (isFile) throw new UnwritableTextError('it joins a file to other data');
    const text = templateOf(content.text);
    return [
      ...templateOf(prefix),
      ...(treatment === 'url-encode'
        ? mapLiterals(asComponent(text), (encoded) => encoded.replaceAll('%20', '+'))
        : text),
    ];
  };
  return joinTemplates(data.map(textOf), dataSeparator);
}

function partOf({ name, content, source, fileName, contentType }: CurlField): Part {
  if (source === 'text')
    return { name: templateOf(name.text), content: { text: templateOf(content.text) }, fileName, contentType };
  const part = uploadPart(templateOf(name.text), content.text, true);
  if (source === 'file-text') return { ...part, fileName, contentType };
  const guessedType = lookup(content.text) || 'application/octet-stream';
  return { ...part, fileName: fileName ?? part.fileName, contentType: contentType ?? guessedType };
}
