import path from 'node:path';
import { formatBytes } from '../../units';
import { ImportLimitError, UnreadableExportError } from '../errors';
import type { Collection } from '../model';
import { type DataRecord, listOf, recordOf, recordsOf, textOf } from './data';
import { readHar } from './har';
import { readJson } from './json';
import { readPostmanCollection, readPostmanEnvironment } from './postman';
import { readThunderCollection, readThunderEnvironment } from './thunder';

const MAX_YAML_LENGTH = 20_000_000;
const YAML_VERSION_KEY = /(?:^|[{,] *)["']?(?:openapi|swagger)["']?[ \t]*:/m;

export interface Export {
  readonly format: string;
  readonly collection: Collection;
}

/** Tells the format from the content. */
export async function readExport(text: string, file: string): Promise<Export> {
  if (text.trim() === '') throw new UnreadableExportError(`${file} is empty.`);
  const isJson =
    /^\s*(?:\[|\/[/*]|\{(?!\s*[a-z]))/.test(text) || (/\.(json|har)$/i.test(file) && text.trimStart().startsWith('{'));
  if (isJson) {
    const data = quickRecording(text) ?? readJson(text, file);
    const [only, second] = listOf(data);
    return readData(recordOf(second === undefined ? (only ?? data) : undefined), file);
  }
  if (!YAML_VERSION_KEY.test(text)) throw unknownFormat(file);
  if (text.length > MAX_YAML_LENGTH) {
    throw new ImportLimitError(
      `${file} is more than ${formatBytes(MAX_YAML_LENGTH)} of YAML. Convert it to JSON first.`,
    );
  }
  const { readYaml } = await import('./yaml');
  return readApiDescription(recordOf(readYaml(text, file)), file);
}

/** Recordings are large and hold no number that is sent, so the built-in parser, which is far quicker, will do. */
function quickRecording(text: string): unknown {
  if (!/^\s*\{\s*"log"/.test(text)) return undefined;
  try {
    return { log: recordOf(JSON.parse(text)).log };
  } catch {
    return undefined;
  }
}

async function readData(whole: DataRecord, file: string): Promise<Export> {
  // Postman's web API wraps what its app exports.
  const data = recordOf(Object.keys(whole).length === 1 ? (whole.collection ?? whole.environment ?? whole) : whole);
  const isThunder = /thunder/i.test(textOf(data.client ?? data.clientName)) || data.colName !== undefined;
  if (data.openapi !== undefined || data.swagger !== undefined) return readApiDescription(data, file);
  if (Array.isArray(recordOf(data.log).entries))
    return { format: 'HAR', collection: readHar(data, path.parse(file).name) };
  if (Array.isArray(data.item)) return { format: 'Postman collection', collection: readPostmanCollection(data) };
  if (Array.isArray(data.values) && recordsOf(data.values).every((row) => row.key !== undefined)) {
    return { format: 'Postman environment', collection: readPostmanEnvironment(data) };
  }
  if (isThunder && Array.isArray(data.requests))
    return { format: 'Thunder Client collection', collection: readThunderCollection(data) };
  if (isThunder && Array.isArray(data.variables ?? data.data))
    return { format: 'Thunder Client environment', collection: readThunderEnvironment(data) };
  if (Array.isArray(data.requests) && Array.isArray(data.order)) {
    throw new UnreadableExportError(`${file} is a Postman collection of version 1. Export it again as version 2.1.`);
  }
  throw unknownFormat(file);
}

async function readApiDescription(data: DataRecord, file: string): Promise<Export> {
  const version = textOf(data.openapi ?? data.swagger);
  const format = data.openapi === undefined ? 'Swagger' : 'OpenAPI';
  if (version === '') throw unknownFormat(file);
  if (!/^(OpenAPI 3|Swagger 2)(\.|$)/.test(`${format} ${version}`)) {
    throw new UnreadableExportError(
      `${file} is ${format} ${version.slice(0, 20)}. Only OpenAPI 3 and Swagger 2 can be imported.`,
    );
  }
  const { readOpenApi } = await import('./openapi');
  return { format: `${format} ${version.charAt(0)}`, collection: readOpenApi(data) };
}

function unknownFormat(file: string): UnreadableExportError {
  return new UnreadableExportError(
    `${file} is not a Postman or Thunder Client collection or environment, an OpenAPI or Swagger document, or a HAR file.`,
  );
}
