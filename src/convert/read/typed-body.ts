import { isJsonType, isXmlType, mediaTypeOf } from '../../headers';
import { valueOfHeader } from '../fields';
import type { Body, Field, Part } from '../model';
import { isEmpty, mapLiterals, type Template, trimTemplate } from '../template';

const TYPE_OF_LANGUAGE = new Map([
  ['json', 'application/json'],
  ['xml', 'application/xml'],
  ['html', 'text/html'],
  ['javascript', 'application/javascript'],
]);

/** A body typed into another client's editor. In JSON and XML, its line ends and outer blank space mean nothing. */
export function typedBody(typed: Template, language: string, headers: readonly Field[]): Body | undefined {
  const defaultType = TYPE_OF_LANGUAGE.get(language) ?? 'text/plain';
  const type = mediaTypeOf(valueOfHeader(headers, 'content-type') ?? defaultType);
  const text = isJsonType(type) || isXmlType(type) ? tidy(typed) : typed;
  return isEmpty(text) ? undefined : { kind: 'raw', content: { text }, defaultType, dropsComments: true };
}

export function graphqlBody(query: Template, variables: Template): Body | undefined {
  return isEmpty(tidy(query)) ? undefined : { kind: 'graphql', query: tidy(query), variables: tidy(variables) };
}

export function uploadBody(path: string): Body {
  return { kind: 'raw', content: { upload: { path, confirmed: false } } };
}

export function uploadPart(name: Template, path: string, confirmed = false): Part {
  return { name, content: { upload: { path, confirmed } }, fileName: path.split(/[\\/]/).at(-1) || 'file' };
}

function tidy(text: Template): Template {
  return trimTemplate(mapLiterals(text, (literal) => literal.replace(/\r\n?/g, '\n')));
}
