import { isRecord } from '../../prepare/settings';
import { asComponent, encodedField, withPathValues } from '../fields';
import type { Field, Leftover, Variable } from '../model';
import { displayText, type Template, variable } from '../template';
import { type DataRecord, listOf, recordOf, textOf, valueText } from './data';
import type { OpenApiDocument } from './openapi-document';
import { sampleOf } from './openapi-sample';

const SEPARATORS = new Map([
  ['spaceDelimited', ' '],
  ['ssv', ' '],
  ['pipeDelimited', '|'],
  ['pipes', '|'],
  ['tsv', '\t'],
]);
/** OpenAPI says that parameters with these names are ignored. */
const RESERVED_HEADERS = /^(accept|content-type)$/i;
const PATH_PARAMETER = /\{([^{}/]+)\}/;

export interface Parameters {
  readonly path: Template;
  readonly variables: Variable[];
  readonly query: Field[];
  readonly headers: Field[];
}

/** Optional parameters are written disabled. `taken` holds the names of the environments' variables. */
export function readParameters(
  document: OpenApiDocument,
  path: string,
  parameters: readonly DataRecord[],
  taken: ReadonlySet<string>,
  leftovers: Leftover[],
): Parameters {
  const samplesIn = (place: string): { parameter: DataRecord; name: string; value: unknown; disabled: boolean }[] =>
    parameters
      .filter((parameter) => parameter.in === place)
      .map((parameter) => ({
        parameter,
        name: textOf(parameter.name),
        value: parameterSample(document, parameter, leftovers),
        disabled: parameter.required !== true,
      }));
  const pathValues = new Map(samplesIn('path').map(({ name, value }) => [name, joined(value)]));
  const names = new Set(path.split(PATH_PARAMETER).filter((_, index) => index % 2 === 1));
  const ownName = (name: string): string => (taken.has(name) ? `${name}InPath` : name);
  const variables = [...names].map((name) => ({
    name: ownName(name),
    value: asComponent([pathValues.get(name) || '1']),
  }));
  const headers = samplesIn('header')
    .filter(({ name }) => !RESERVED_HEADERS.test(name))
    .map(({ name, value, disabled }) => ({ name: [name], value: [joined(value)], disabled }));
  const cookies = samplesIn('cookie').map(({ name, value, disabled }) => ({
    name: ['Cookie'],
    value: [`${name}=`, ...asComponent([joined(value)])],
    disabled,
  }));
  return {
    path: withPathValues([path], PATH_PARAMETER, new Map([...names].map((name) => [name, variable(ownName(name))]))),
    variables,
    query: samplesIn('query').flatMap(({ parameter, name, value, disabled }) =>
      fieldsOf(name, value, styleOf(document, parameter)).map((field) => ({ ...field, disabled })),
    ),
    headers: [...headers, ...cookies],
  };
}

export function parameterSample(document: OpenApiDocument, parameter: DataRecord, leftovers: Leftover[]): unknown {
  const [media] = Object.values(recordOf(parameter.content));
  if (media) return valueText(mediaSample(document, recordOf(media), 'json', leftovers));
  // In Swagger 2 the parameter is its own schema.
  const schema = parameter.schema ?? { ...parameter, example: parameter['x-example'] };
  return mediaSample(document, { ...parameter, schema }, 'json', leftovers);
}

/** The example of a parameter or a media type, else a sample of its schema. */
export function mediaSample(
  document: OpenApiDocument,
  media: DataRecord,
  format: 'json' | 'xml',
  leftovers: Leftover[],
): unknown {
  const [first] = Object.values(recordOf(media.examples));
  const given = document.example(media.example ?? document.resolve(first, leftovers).value, leftovers);
  if (given !== undefined && (format === 'json' || typeof given === 'string')) return given;
  if (media.schema === undefined) return undefined;
  return sampleOf(
    document,
    { ...recordOf(media.schema), ...(given !== undefined && { example: given }) },
    format,
    leftovers,
  );
}

export interface Style {
  readonly name: string;
  readonly explode: boolean;
}

/** For a parameter, or for the `encoding` of a form field. */
export function styleOf(document: OpenApiDocument, parameter: DataRecord): Style {
  if (document.isSwagger) {
    return { name: textOf(parameter.collectionFormat), explode: parameter.collectionFormat === 'multi' };
  }
  const name = textOf(parameter.style) || 'form';
  return { name, explode: (parameter.explode ?? name === 'form') === true };
}

export function fieldsOf(name: string, value: unknown, style: Style): Field[] {
  const field = (key: string, member: unknown): Field => encodedField([key], [valueText(member)]);
  if (isRecord(value) && (style.explode || style.name === 'deepObject')) {
    return Object.entries(value).map(([key, member]) =>
      field(style.name === 'deepObject' ? `${name}[${key}]` : key, member),
    );
  }
  if (Array.isArray(value) && style.explode) return listOf(value).map((member) => field(name, member));
  const separator = SEPARATORS.get(style.name) ?? ',';
  const members = membersOf(value).map((member) => displayText(asComponent([member])));
  return [
    { name: asComponent([name]), value: [members.join(separator === ',' ? ',' : encodeURIComponent(separator))] },
  ];
}

function membersOf(value: unknown): string[] {
  return (isRecord(value) ? Object.entries(value).flat() : [value].flat()).map(valueText);
}

function joined(value: unknown): string {
  return membersOf(value).join(',');
}
