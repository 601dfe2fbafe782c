import { mediaTypeOf } from '../headers';
import { encodeComponent } from '../prepare/encoding';
import type { Body, Field } from './model';
import {
  cutTemplate,
  displayText,
  isEmpty,
  joinTemplates,
  mapLiterals,
  splitTemplate,
  type Template,
  variable,
} from './template';

export const FORM_TYPE = 'application/x-www-form-urlencoded';
const ENCODED_FORM = /^[\w.~*+%=:/,@!'()$;-]+(?:&[\w.~*+%=:/,@!'()$;-]+){0,1000}$/;

export function asComponent(template: Template): Template {
  return template.map((piece) => (typeof piece === 'string' ? encodeComponent(piece) : { ...piece, encoded: true }));
}

/** A field from a name and value that are not yet encoded. */
export function encodedField(name: Template, value: Template, disabled?: boolean): Field {
  return { name: asComponent(name), value: asComponent(value), disabled };
}

/** A field from a table of parameters, whose text goes into the URL as typed except where it would end the field. */
export function typedField(name: Template, value: Template | undefined, disabled: boolean): Field {
  return {
    name: mapLiterals(name, (text) => text.replace(/[&#=]/g, encodeComponent)),
    value: value && mapLiterals(value, (text) => text.replace(/[&#]/g, encodeComponent)),
    disabled,
  };
}

export function splitFields(text: Template): Field[] {
  return splitTemplate(text, '&').map((pair) => {
    const [name, value] = cutTemplate(pair, '=');
    return { name, value };
  });
}

/** The fragment is dropped, as it is never sent. */
export function splitUrl(whole: Template): { url: Template; query: Field[] } {
  const [url, query] = cutTemplate(cutTemplate(whole, '#')[0], '?');
  return { url, query: query ? splitFields(query) : [] };
}

/** Fills in the path parameters whose names the pattern captures. One with no value becomes a variable. */
export function withPathValues(url: Template, pattern: RegExp, values: ReadonlyMap<string, Template>): Template {
  const fill = (name: string): Template => {
    const value = values.get(name) ?? [];
    return isEmpty(value) ? variable(name) : mapLiterals(value, (text) => text.replace(/[?#]/g, encodeComponent));
  };
  return mapLiterals(url, (text) =>
    joinTemplates(text.split(pattern).map((piece, index) => (index % 2 === 0 ? [piece] : fill(piece)))),
  );
}

export function hasName(field: Field, lowerCaseName: string): boolean {
  return displayText(field.name).trim().toLowerCase() === lowerCaseName;
}

/** The value of the first enabled header of that name. */
export function valueOfHeader(headers: readonly Field[], lowerCaseName: string): string | undefined {
  const header = headers.find((field) => !field.disabled && hasName(field, lowerCaseName));
  return header && displayText(header.value ?? []);
}

/** A form that is given as text is split, so that its fields can be told apart. */
export function asFormIfEncoded(body: Body, headers: readonly Field[]): Body {
  if (body.kind !== 'raw' || !('text' in body.content)) return body;
  const type = valueOfHeader(headers, 'content-type') ?? body.defaultType;
  const shape = body.content.text.map((piece) => (typeof piece === 'string' ? piece : 'x')).join('');
  const isEncoded = ENCODED_FORM.test(shape) && !/%(?![\da-f]{2})|^[@/]/i.test(shape);
  if (mediaTypeOf(type) !== FORM_TYPE || !isEncoded) return body;
  return { kind: 'form', fields: splitFields(body.content.text) };
}
