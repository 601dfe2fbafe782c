import { escapeUnwritable } from '../../query/format-path';
import type { Shape } from './shape';

const ROOT = 'Root';
const LONGEST_NAME = 40;
/** An interface of such a name would hide a type that the code around it is likely to use. */
const BUILT_IN =
  'Array Blob Boolean Date Document Element Error Event File Function Headers Map Node Number Object Omit Partial Pick ' +
  'Promise Readonly Record Request Required Response Set String Symbol URL';
const LONG_NUMBER = '  /** Too long for a number: JSON.parse rounds it. */\n';

/** An interface for each kind of object, named after its key. Objects that are alike and named alike share one. */
export function typeScriptOf(shape: Shape): string {
  const declarations = new Declarations();
  const isPlainObject = shape.objects > 0 && shape.members.size > 0 && !shape.elements && shape.scalars.size === 0;
  const type = declarations.typeOf(shape, isPlainObject ? ROOT : `${ROOT}Item`, { isRoot: isPlainObject });
  const alias = isPlainObject
    ? []
    : [`${hasLongNumber(shape) ? LONG_NUMBER.trimStart() : ''}export type ${ROOT} = ${type};\n`];
  return [...alias, ...declarations.texts.filter(Boolean)].join('\n');
}

class Declarations {
  /** In the order in which they are first used. */
  readonly texts: string[] = [];
  private readonly taken = new Set([ROOT, ...BUILT_IN.split(' ')]);
  private readonly names = new Map<string, string>();

  typeOf(shape: Shape, name: string, { parent = '', isRoot = false } = {}): string {
    return this.choicesOf(shape, name, parent, isRoot).join(' | ');
  }

  private choicesOf(shape: Shape, name: string, parent: string, isRoot = false): string[] {
    const { scalars, elements, objects, members } = shape;
    const choices: string[] = [];
    if (members.size > 0) choices.push(this.declare(shape, name, parent, isRoot));
    else if (objects > 0) choices.push('Record<string, unknown>');
    if (elements) {
      const inner = this.choicesOf(elements, singularOf(name), parent);
      choices.push(inner.length > 1 ? `(${inner.join(' | ')})[]` : `${inner[0]}[]`);
    }
    if (scalars.has('string')) choices.push('string');
    if (scalars.has('number') || scalars.has('integer')) choices.push('number');
    choices.push(...(['boolean', 'null'] as const).filter((type) => scalars.has(type)));
    return choices.length > 0 ? choices : ['unknown'];
  }

  private declare({ members, objects }: Shape, wanted: string, parent: string, isRoot: boolean): string {
    const place = this.texts.push('') - 1;
    const lines = [...members].map(([key, { shape, count }]) => {
      const type = this.typeOf(shape, nameOf(key), { parent: wanted });
      return `${hasLongNumber(shape) ? LONG_NUMBER : ''}  ${keyOf(key)}${count < objects ? '?' : ''}: ${type};\n`;
    });
    const body = lines.join('');
    const known = this.names.get(wanted + body);
    if (known !== undefined) return known;
    const name = isRoot ? ROOT : this.freeName(wanted, parent);
    this.names.set(wanted + body, name);
    this.texts[place] = `export interface ${name} {\n${body}}\n`;
    return name;
  }

  private freeName(wanted: string, parent: string): string {
    const stem = this.taken.has(wanted) ? parent + wanted : wanted;
    let name = stem;
    for (let number = 2; this.taken.has(name); number++) name = stem + number;
    this.taken.add(name);
    return name;
  }
}

function hasLongNumber(shape: Shape | undefined): boolean {
  return shape !== undefined && (shape.hasLongNumber || hasLongNumber(shape.elements));
}

function keyOf(key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : escapeUnwritable(JSON.stringify(key));
}

function nameOf(key: string): string {
  const words =
    key
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[A-Za-z\d]+/g) ?? [];
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return (/^[A-Z]/.test(name) ? name : `Value${name}`).slice(0, LONGEST_NAME);
}

function singularOf(name: string): string {
  if (name.endsWith('Item')) return name;
  if (/[^aeiou]ies$/.test(name)) return name.replace(/ies$/, 'y');
  if (/(ss|x|sh|ch|[^aeiou]us)es$/.test(name)) return name.slice(0, -2);
  return /[^isu]s$/.test(name) ? name.slice(0, -1) : `${name}Item`;
}
