import { isJsonType, isXmlType, mediaTypeOf } from '../../headers';
import { FORM_TYPE } from '../fields';
import type { Body, Leftover, Part } from '../model';
import { type DataRecord, jsonText, listOf, recordOf, recordsOf, textOf, valueText } from './data';
import type { OpenApiDocument } from './openapi-document';
import { fieldsOf, mediaSample, parameterSample, styleOf } from './openapi-parameters';
import { finiteSchema } from './openapi-sample';
import { uploadPart } from './typed-body';

const MULTIPART = 'multipart/form-data';
const PREFERENCE: readonly ((type: string) => boolean)[] = [
  (type) => type === 'application/json',
  isJsonType,
  (type) => type === FORM_TYPE,
  (type) => type === MULTIPART,
  isXmlType,
  () => true,
];

export function preferredType(types: readonly string[]): string | undefined {
  return PREFERENCE.map((fits) => types.find((type) => fits(mediaTypeOf(type)))).find((type) => type !== undefined);
}

export function readRequestBody(
  document: OpenApiDocument,
  operation: DataRecord,
  leftovers: Leftover[],
): Body | undefined {
  const content = recordOf(document.resolve(operation.requestBody, leftovers).content);
  const type = preferredType(Object.keys(content));
  return type === undefined ? undefined : bodyOf(document, type, recordOf(content[type]), leftovers);
}

/** Swagger 2 describes the body with parameters. */
export function readSwaggerBody(
  document: OpenApiDocument,
  operation: DataRecord,
  parameters: readonly DataRecord[],
  leftovers: Leftover[],
): Body | undefined {
  const types = listOf(operation.consumes ?? document.root.consumes).map(textOf);
  const whole = parameters.find((parameter) => parameter.in === 'body');
  if (whole) return bodyOf(document, preferredType(types) ?? 'application/json', { schema: whole.schema }, leftovers);
  const fields = parameters.filter((parameter) => parameter.in === 'formData');
  if (fields.length === 0) return undefined;
  const valueOf = (field: DataRecord): unknown => parameterSample(document, field, leftovers);
  if (fields.some((field) => field.type === 'file') || (types.includes(MULTIPART) && !types.includes(FORM_TYPE))) {
    const parts = fields.flatMap((field) => partsOf(textOf(field.name), valueOf(field), field.type === 'file', ''));
    return { kind: 'multipart', parts };
  }
  return {
    kind: 'form',
    fields: fields.flatMap((field) => fieldsOf(textOf(field.name), valueOf(field), styleOf(document, field))),
  };
}

function bodyOf(
  document: OpenApiDocument,
  declared: string,
  media: DataRecord,
  leftovers: Leftover[],
): Body | undefined {
  const defaultType = /^(\*|application)\/\*(\+json)?$/.test(declared)
    ? 'application/json'
    : declared.replace('text/*', 'text/plain');
  const type = mediaTypeOf(defaultType);
  const schema = finiteSchema(document, media.schema, 'json', leftovers);
  const value = mediaSample(document, media, isXmlType(type) ? 'xml' : 'json', leftovers);
  const raw = (text: string): Body => ({ kind: 'raw', content: { text: [text] }, defaultType });
  const encodingOf = (name: string): DataRecord => recordOf(recordOf(media.encoding)[name]);
  const members = Object.entries(recordOf(value));
  if (type === FORM_TYPE && typeof value !== 'string') {
    return {
      kind: 'form',
      fields: members.flatMap(([name, member]) => fieldsOf(name, member, styleOf(document, encodingOf(name)))),
    };
  }
  if (type === MULTIPART) {
    const files = new Set(fileProperties(schema));
    const parts = members.flatMap(([name, member]) =>
      partsOf(name, member, files.has(name), textOf(encodingOf(name).contentType)),
    );
    return { kind: 'multipart', parts };
  }
  if (isJsonType(type))
    return raw(typeof value === 'string' && /^\s*[[{]/.test(value) ? value.trim() : jsonText(value ?? {}, '  '));
  if (value === undefined || isFile(schema)) {
    return { kind: 'raw', content: { upload: { path: '', confirmed: false } }, defaultType };
  }
  return raw(isXmlType(type) ? valueText(value).trim() : valueText(value));
}

function isFile(schema: DataRecord): boolean {
  return schema.format === 'binary' || recordOf(schema.items).format === 'binary';
}

function fileProperties(schema: DataRecord): string[] {
  const own = Object.entries(recordOf(schema.properties)).filter(([, property]) => isFile(recordOf(property)));
  return [...own.map(([name]) => name), ...recordsOf(schema.allOf).flatMap(fileProperties)];
}

function partsOf(name: string, value: unknown, isUpload: boolean, declaredTypes: string): Part[] {
  const contentType = /^[^,*]+(?=,|$)/.exec(declaredTypes)?.[0];
  if (isUpload) return [{ ...uploadPart([name], ''), contentType }];
  return [value].flat().map((member) => ({
    name: [name],
    content: { text: [valueText(member)] },
    contentType: contentType ?? (typeof member === 'object' && member !== null ? 'application/json' : undefined),
  }));
}
