import { isRecord } from '../../prepare/settings';

export type DataRecord = Readonly<Record<string, unknown>>;

/**
 * A number that a double would change, such as `9007199254740993` or `1.10`, is kept as a symbol described by its
 * digits. Unlike a wrapper object, a symbol passes whole through code that merges objects.
 */
export function exactNumber(digits: string): number | symbol {
  const number = Number(digits);
  return String(number) === digits ? number : Symbol(digits);
}

// Exports are often edited by hand or made by other tools, so a value of the wrong type reads as an empty one.

export function recordOf(value: unknown): DataRecord {
  return isRecord(value) ? value : {};
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function recordsOf(value: unknown): DataRecord[] {
  return listOf(value).filter(isRecord);
}

export function textOf(value: unknown): string {
  if (typeof value === 'symbol') return value.description ?? '';
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}

/** Like `textOf`, but a list or an object gives its JSON. */
export function valueText(value: unknown): string {
  return typeof value === 'object' && value !== null ? jsonText(value) : textOf(value);
}

/** `JSON.stringify` that writes exact numbers. */
export function jsonText(value: unknown, indent = '', margin = ''): string {
  if (typeof value === 'symbol') return textOf(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  const inner = margin + indent;
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const members = Object.entries(value).map(([key, member]) => {
    const label = Array.isArray(value) ? '' : `${JSON.stringify(key)}:${indent && ' '}`;
    return label + jsonText(member, indent, inner);
  });
  if (indent === '' || members.length === 0) return `${open}${members.join(',')}${close}`;
  return `${open}\n${inner}${members.join(`,\n${inner}`)}\n${margin}${close}`;
}
