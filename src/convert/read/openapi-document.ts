import { unescape } from 'node:querystring';
import { ImportLimitError } from '../errors';
import type { Leftover } from '../model';
import { type DataRecord, recordOf } from './data';

const MAX_STEPS = 5_000_000;
const MAX_CHAIN = 50;
const MAX_EXAMPLE_DEPTH = 60;
const MAX_EXAMPLE_SIZE = 2_000_000;

/** An OpenAPI document, whose references and YAML aliases can make it far larger than its file, or endless. */
export class OpenApiDocument {
  readonly isSwagger: boolean;
  private steps = 0;

  constructor(readonly root: DataRecord) {
    this.isSwagger = root.openapi === undefined;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw new ImportLimitError('The document expands to more than can be imported.');
  }

  /** Follows `$ref` within the document. Other files and URLs are never opened. */
  resolve(value: unknown, leftovers: Leftover[]): DataRecord {
    let current = recordOf(value);
    for (let hops = 0; typeof current.$ref === 'string'; hops++) {
      const target = hops < MAX_CHAIN ? this.targetOf(current.$ref) : undefined;
      if (target === undefined) {
        const cause = current.$ref.startsWith('#') ? 'leads nowhere' : 'is outside the file, and is not fetched';
        leftovers.push({ summary: `The reference ${current.$ref.slice(0, 200)} ${cause}.` });
      }
      current = recordOf(target);
    }
    this.spend(1);
    return current;
  }

  /** The example, if it is small enough to be written out. */
  example(value: unknown, leftovers: Leftover[]): unknown {
    let size = 0;
    const fits = (member: unknown, depth: number): boolean => {
      size += typeof member === 'string' ? member.length + 10 : 10;
      if (size > MAX_EXAMPLE_SIZE || depth > MAX_EXAMPLE_DEPTH) return false;
      if (typeof member !== 'object' || member === null) return true;
      return Object.entries(member).every(([key, inner]) => fits(key, depth) && fits(inner, depth + 1));
    };
    const isSmall = fits(value, 0);
    this.spend(size / 10);
    if (!isSmall) leftovers.push({ summary: 'An example that is too large, or holds itself.' });
    return isSmall ? value : undefined;
  }

  private targetOf(reference: string): unknown {
    if (!reference.startsWith('#/')) return undefined;
    let node: unknown = this.root;
    for (const segment of reference.slice(2).split('/')) {
      const key = unescape(segment).replaceAll('~1', '/').replaceAll('~0', '~');
      if (typeof node !== 'object' || node === null || !Object.hasOwn(node, key)) return undefined;
      node = (node as DataRecord)[key];
    }
    return node;
  }
}
