import { PathError } from './errors';
import type { Expression, JsonPath, Segment, Selector } from './path-tree';

/** Parses what follows the `?` of a filter. Throws an Error whose message is the reason. */
export type FilterParser = (text: string) => Expression;

const LONGEST_PATH = 10_000;
const QUOTED = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/y;
const SLICE = /^(-?\d+)?\s*:\s*(-?\d+)?\s*(?::\s*(-?\d+)?)?$/;
const FROM_END = /^\(\s*@\.length\s*-\s*(\d+)\s*\)$/;

/**
 * Parses RFC 9535, and the looser forms that other clients take: no `$.`, a dot before a bracket, and any name after a
 * dot. `parseFilter` may be left out for a path without a `?`.
 */
export function parseJsonPath(path: string, parseFilter?: FilterParser): JsonPath {
  if (path.length > LONGEST_PATH) throw new PathError(`A JSONPath may have ${LONGEST_PATH} characters at most.`);
  try {
    const segments = new PathParser(withRoot(path.trim()), parseFilter).segments();
    return { segments, isSingular: segments.every(isSingular), hasPattern: /\?.*(match|search)\(/s.test(path) };
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    throw new PathError(`"${path}" is not a valid JSONPath: ${error.message}.`, { cause: error });
  }
}

function withRoot(path: string): string {
  if (path === '' || /^[.[]/.test(path)) return `$${path}`;
  return /^\$\s*($|[.[])/.test(path) ? path : `$.${path}`;
}

function isSingular({ descends, selectors }: Segment): boolean {
  return !descends && selectors.length === 1 && selectors.every(({ kind }) => kind === 'name' || kind === 'index');
}

class PathParser {
  private at = 1;

  constructor(
    private readonly text: string,
    private readonly parseFilter: FilterParser | undefined,
  ) {}

  segments(): Segment[] {
    const segments: Segment[] = [];
    for (this.take(/\s+/y); this.at < this.text.length; this.take(/\s+/y)) {
      const dots = this.take(/\.\.?/y);
      const descends = dots === '..';
      if (this.take(/\[/y)) segments.push({ descends, selectors: this.bracketed() });
      else if (dots) segments.push({ descends, selectors: [this.dotted()] });
      else throw new SyntaxError(`"${this.text.slice(this.at)}" does not start with a dot or a bracket`);
    }
    return segments;
  }

  private dotted(): Selector {
    const quoted = this.take(QUOTED);
    if (quoted) return { kind: 'name', name: unquote(quoted), dotted: false };
    const name = this.take(/[^.[\]]+/y)?.trim();
    if (!name) throw new SyntaxError('a name must follow the dot');
    if (name === '*') return { kind: 'wildcard' };
    return { kind: 'name', name: name === 'length()' ? 'length' : name, dotted: true };
  }

  private bracketed(): Selector[] {
    const selectors: Selector[] = [];
    let start = this.at;
    let depth = 0;
    while (this.at < this.text.length) {
      if (this.take(QUOTED)) continue;
      const character = this.text.charAt(this.at++);
      if (character === "'" || character === '"') throw new SyntaxError('a quote is not closed');
      if (depth === 0 && (character === ',' || character === ']')) {
        selectors.push(this.selector(this.text.slice(start, this.at - 1).trim()));
        if (character === ']') return selectors;
        start = this.at;
      } else if (character === '[' || character === '(') depth++;
      else if (character === ']' || character === ')') depth--;
    }
    throw new SyntaxError('a bracket is not closed');
  }

  private selector(text: string): Selector {
    if (text === '*') return { kind: 'wildcard' };
    if (/^-?\d+$/.test(text)) return { kind: 'index', index: Number(text) };
    if (text.startsWith('?') && this.parseFilter) return { kind: 'filter', test: this.parseFilter(text.slice(1)) };
    QUOTED.lastIndex = 0;
    if (QUOTED.exec(text)?.[0] === text) return { kind: 'name', name: unquote(text), dotted: false };
    const slice = SLICE.exec(text);
    if (slice) {
      const [start, end, step = 1] = slice.slice(1).map((digits) => (digits ? Number(digits) : undefined));
      return { kind: 'slice', start, end, step };
    }
    const fromEnd = FROM_END.exec(text);
    if (fromEnd && Number(fromEnd[1]) > 0) return { kind: 'index', index: -Number(fromEnd[1]) };
    if (/^[\p{L}_$][\p{L}\d_$-]*$/u.test(text)) return { kind: 'name', name: text, dotted: false };
    throw new SyntaxError(`[${text}] is not a quoted name, an index, a slice, * or a filter`);
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.text)?.[0];
    this.at += taken?.length ?? 0;
    return taken;
  }
}

function unquote(quoted: string): string {
  const inner = quoted
    .slice(1, -1)
    .replace(/\\.|"/g, (piece) => (piece === "\\'" ? "'" : piece === '"' ? '\\"' : piece));
  try {
    return JSON.parse(`"${inner}"`) as string;
  } catch {
    throw new SyntaxError(`${quoted} has a bad escape`);
  }
}
