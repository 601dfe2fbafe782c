import { sample } from 'openapi-sampler';
import { isRecord } from '../../prepare/settings';
import type { Leftover } from '../model';
import { type DataRecord, listOf, recordOf, recordsOf, textOf } from './data';
import type { OpenApiDocument } from './openapi-document';

const DEPTHS = [8, 5, 3, 2, 1];
const MAX_SCHEMAS = 1000;
const MAX_NESTING = 60;
const MAX_ITEMS = 10;
const MAX_STRING_LENGTH = 256;
const BOUNDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

type Schema = Record<string, unknown>;

/** A value that fits the schema; for `xml`, its text. */
export function sampleOf(
  document: OpenApiDocument,
  schema: unknown,
  format: 'json' | 'xml',
  leftovers: Leftover[],
): unknown {
  const finite = finiteSchema(document, schema, format, leftovers);
  try {
    return sample(finite, { skipReadOnly: true, quiet: true, maxSampleDepth: MAX_NESTING, format });
  } catch {
    leftovers.push({ summary: 'No sample could be made from a schema.' });
    return undefined;
  }
}

/** A copy with no references, cut where it repeats itself, and as deep as its size allows. */
export function finiteSchema(
  document: OpenApiDocument,
  schema: unknown,
  format: 'json' | 'xml',
  leftovers: Leftover[],
): Schema {
  for (const depth of DEPTHS) {
    const inliner = new SchemaInliner(document, format, leftovers);
    const inlined = inliner.inline(schema, depth, 1) ?? {};
    if (inliner.size > MAX_SCHEMAS && depth > 1) continue;
    if (depth !== DEPTHS[0]) leftovers.push({ summary: 'A schema is very large, so its sample is cut short.' });
    if (format === 'json') return inlined;
    const name = textOf(recordOf(schema).$ref).split('/').at(-1) || undefined;
    return { ...inlined, xml: { name, ...recordOf(inlined.xml) } };
  }
  return {};
}

/** The sampler has no limits of its own, so it is given only what passes through here. */
class SchemaInliner {
  size = 0;
  private readonly open = new Set<DataRecord>();

  constructor(
    private readonly document: OpenApiDocument,
    private readonly format: 'json' | 'xml',
    private readonly leftovers: Leftover[],
  ) {}

  /** `copies` is how often the arrays around the schema repeat it. */
  inline(value: unknown, depth: number, copies: number): Schema | undefined {
    const target = this.document.resolve(value, this.leftovers);
    if (this.open.has(target) || this.open.size > MAX_NESTING || (this.size += copies) > MAX_SCHEMAS) return undefined;
    const schema = { ...target, ...recordOf(value) };
    this.document.spend(Object.keys(schema).length);
    this.open.add(target);
    const example = this.exampleOf(schema, copies);
    const content = example === undefined ? this.structureOf(schema, depth, copies) : { example };
    this.open.delete(target);
    return withOneType({ ...scalarKeywords(schema), ...content });
  }

  private exampleOf(schema: DataRecord, copies: number): unknown {
    const given =
      schema.example ?? schema.const ?? listOf(schema.examples)[0] ?? schema.default ?? listOf(schema.enum)[0];
    if (given === undefined) return undefined;
    const example = this.document.example(given, this.leftovers);
    for (let copy = 1; copy < copies && example !== undefined; copy++) this.document.example(example, []);
    return this.format === 'xml' ? withNumbersAsText(example) : example;
  }

  private structureOf(schema: DataRecord, depth: number, copies: number): Schema {
    const structure: Schema = {};
    const choice = listOf(schema.oneOf ?? schema.anyOf).find((option) => recordOf(option).type !== 'null');
    const parts = [...listOf(schema.allOf), ...(choice ? [choice] : [])].flatMap(
      (part) => this.inline(part, depth, copies) ?? [],
    );
    if (parts.length > 0) structure.allOf = parts;
    if (isRecord(schema.properties)) {
      const properties = depth > 0 ? Object.entries(schema.properties) : [];
      structure.properties = Object.fromEntries(
        properties.flatMap(([name, property]) => {
          const inlined = this.inline(property, depth - 1, copies);
          return inlined ? [[name, inlined]] : [];
        }),
      );
    }
    if (depth > 0 && Array.isArray(schema.prefixItems)) {
      structure.items = schema.prefixItems
        .slice(0, MAX_ITEMS)
        .map((item) => this.inline(item, depth - 1, copies) ?? {});
    } else if (depth > 0 && schema.items) {
      const count = Math.max(1, Math.min(Math.ceil(Number(textOf(schema.minItems))) || 1, MAX_ITEMS));
      Object.assign(structure, { items: this.inline(schema.items, depth - 1, copies * count), minItems: count });
    }
    return structure;
  }
}

/** The sampler cannot merge schemas of different types, and says so on the console. */
function withOneType(schema: Schema): Schema {
  const parts = recordsOf(schema.allOf);
  const type = [schema, ...parts].map((part) => part.type).find(Boolean) ?? inferredType(schema);
  const merged = parts.filter((part) => (part.type ?? type) === type);
  return { ...schema, ...(type !== undefined && { type }), allOf: merged.length > 0 ? merged : undefined };
}

function inferredType(schema: Schema): string | undefined {
  const keys = Object.keys(schema).join();
  if (/imum\b/.test(keys)) return 'number';
  if (/Items\b|\bitems\b/.test(keys)) return 'array';
  return /Length\b|\bformat\b/.test(keys) ? 'string' : undefined;
}

function scalarKeywords(schema: DataRecord): Schema {
  const implied = schema.items ? 'array' : schema.properties || schema.additionalProperties ? 'object' : undefined;
  const type = [schema.type]
    .flat()
    .map(textOf)
    .find((name) => /^(object|array|string|integer|number|boolean)$/.test(name));
  const bounds = BOUNDS.filter((key) => schema[key] !== undefined).map((key): [string, unknown] => [
    key,
    typeof schema[key] === 'boolean' ? schema[key] : Number(textOf(schema[key])),
  ]);
  const isFile = schema.type === 'file' || schema.contentMediaType !== undefined;
  const keywords = {
    type: schema.type === 'file' ? 'string' : (type ?? implied),
    format: isFile ? 'binary' : textOf(schema.format) || undefined,
    minLength: Math.min(Number(textOf(schema.minLength)), MAX_STRING_LENGTH) || undefined,
    readOnly: schema.readOnly === true || undefined,
    xml: isRecord(schema.xml) ? schema.xml : undefined,
  };
  return Object.fromEntries([...Object.entries(keywords), ...bounds].filter(([, value]) => value !== undefined));
}

function withNumbersAsText(value: unknown): unknown {
  if (typeof value === 'symbol') return textOf(value);
  if (Array.isArray(value)) return value.map(withNumbersAsText);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, withNumbersAsText(member)]));
}
