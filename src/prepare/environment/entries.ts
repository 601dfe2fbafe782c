import type { SourceLocation } from '../../errors';
import { isSecretName } from '../../secret-names';

export const SHARED = '$shared';
export const PUBLIC_FILE = 'http-client.env.json';
export const PRIVATE_FILES = ['http-client.private.env.json', 'http-client.env.json.user'];

export interface EnvironmentEntry {
  /** A member of a nested object has a dotted name, beside the entry of the object itself. */
  readonly name: string;
  readonly keys: readonly string[];
  readonly json: string;
  /** The environment's name, or `$shared`. */
  readonly environment: string;
  readonly origin: 'private' | 'public' | 'settings';
  /** Of the key's first character, inside its quotes. Absent for settings. */
  readonly location?: SourceLocation;
}

/** What one file, or the settings, say: the entries of each environment. */
export interface EnvironmentSource {
  readonly origin: EnvironmentEntry['origin'];
  readonly file?: string;
  readonly environments: ReadonlyMap<string, readonly EnvironmentEntry[]>;
}

/** A string without its quotes; any other JSON as it is. */
export function textOfJson(json: string): string {
  return json.startsWith('"') ? (JSON.parse(json) as string) : json;
}

/** The value, and for an array each string and number in it. */
export function secretsOf(entry: EnvironmentEntry): string[] {
  if (!isSecretEntry(entry)) return [];
  const elements = entry.json.startsWith('[')
    ? entry.json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"(:?)|-?\d[\d.eE+-]*/g)
    : [];
  return [entry.json, ...[...elements].flatMap(([json, colon]) => (colon ? [] : json))].map(textOfJson);
}

/** Everything in a private file is secret, except the settings there that hold no credential. */
export function isSecretEntry({ origin, keys, json }: EnvironmentEntry): boolean {
  if (origin !== 'private' || /^(?:true|false|null)$/.test(json)) return false;
  const isConfiguration = keys[0] === 'Security' || keys[0] === 'SSLConfiguration';
  return !isConfiguration || isSecretName(keys.at(-1) ?? '');
}
