import type { Cursor } from './cursor';
import { slice } from './source-line';
import type { Directive, RequestNode, Token } from './tree';

const DIRECTIVE = /^(?:#+|\/\/+)\s*@([A-Za-z][\w-]*)(?=[\s=]|$)(?:\s*=)?/;
const MILLISECONDS = { ms: 1, s: 1000, m: 60_000 };
/** JetBrains reads a bare timeout as seconds and httpYac as milliseconds; the size tells which was meant. */
const LONGEST_BARE_SECONDS = 600;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export type Loop = { readonly count: number } | { readonly item: string; readonly list: string };

/** A stream ends at whichever limit comes first. */
export interface StopAfter {
  readonly ms?: number;
  readonly events?: number;
}

const UNSUPPORTED: Readonly<Record<string, string>> = {
  useoscredentials: 'Signing in with operating-system credentials is not supported, so this line is ignored.',
  ratelimit: '@ratelimit is not supported, so this line is ignored. Use `# @sleep`, or --rate on the command line.',
  postredirectget: '@postRedirectGet is not supported, so this line is ignored.',
};

const EXPECTED: Readonly<Record<string, { accepts: (value: string) => boolean; example: string }>> = {
  timeout: { accepts: (value) => parseTimeout(value) !== undefined, example: 'a time, such as 30 s or 500 ms' },
  connectiontimeout: { accepts: (value) => parseTimeout(value) !== undefined, example: 'a time, such as 5 s' },
  sleep: { accepts: (value) => parseSleep(value) !== undefined, example: 'a time, such as 500 ms or 2 s' },
  stopafter: {
    accepts: (value) => parseStopAfter(value) !== undefined,
    example: 'a time with its unit, such as 5s, or a count, such as 10 events; either above 0',
  },
  retry: { accepts: (value) => parseRetries(value) !== undefined, example: 'a number from 0 to 100' },
  sha256: { accepts: (value) => parseSha256(value) !== undefined, example: '64 hexadecimal digits' },
  loop: { accepts: (value) => parseLoop(value) !== undefined, example: '`for 3` or `for item of list`' },
  prompt: { accepts: Boolean, example: 'the name of a variable' },
  ref: { accepts: Boolean, example: 'the name of a request' },
  forceref: { accepts: Boolean, example: 'the name of a request' },
  proxy: { accepts: Boolean, example: 'the URL of a proxy' },
};

export function directiveIn(line: Token): Directive | undefined {
  const match = line.text.includes('@') ? DIRECTIVE.exec(line.text) : null;
  if (!match?.[1]) return undefined;
  const nameStart = match[0].indexOf('@') + 1;
  return {
    start: line.start,
    end: line.end,
    key: match[1].toLowerCase().replaceAll('-', ''),
    name: slice(line, nameStart, nameStart + match[1].length),
    value: slice(line, match[0].length),
  };
}

export function checkDirective(cursor: Cursor, directive: Directive): void {
  const { key, name, value } = directive;
  const unsupported = Object.hasOwn(UNSUPPORTED, key) ? UNSUPPORTED[key] : undefined;
  const expected = Object.hasOwn(EXPECTED, key) ? EXPECTED[key] : undefined;
  if (unsupported) {
    cursor.report('warning', 'unsupported', directive, unsupported);
  } else if (key === 'loop' && /^while\b/.test(value.text)) {
    cursor.report(
      'error',
      'unsupported',
      directive,
      '`@loop while` is not supported. Use `for 3` or `for item of list`.',
    );
  } else if (key === 'disabled' && /[=<>]=|&&|\|\||^!?[\w.]+\(/.test(value.text)) {
    const message = 'A JavaScript condition after @disabled is not supported, so the request is always skipped.';
    cursor.report('warning', 'unsupported', directive, message);
  } else if (expected && !value.text.includes('{{') && !expected.accepts(value.text)) {
    cursor.report('error', 'invalid-directive', directive, directiveMistake(name.text, key));
  }
}

export function directiveMistake(name: string, key: string): string {
  return `@${name} needs ${EXPECTED[key]?.example ?? 'a value'}.`;
}

/** The last one wins. */
export function findDirective(request: Pick<RequestNode, 'directives'>, key: string): Directive | undefined {
  const { directives } = request;
  return directives.length === 0 ? undefined : directives.findLast((directive) => directive.key === key);
}

export function parseTimeout(text: string): number | undefined {
  return parseTime(text, (amount) => (amount <= LONGEST_BARE_SECONDS ? 's' : 'ms'));
}

export function parseSleep(text: string): number | undefined {
  return parseTime(text, () => 'ms');
}

function parseTime(text: string, bareUnit: (amount: number) => keyof typeof MILLISECONDS): number | undefined {
  const match = /^(\d+(?:\.\d+)?)\s*(ms|s|m)?$/i.exec(text);
  if (!match) return undefined;
  const amount = Number(match[1]);
  const unit = (match[2]?.toLowerCase() as keyof typeof MILLISECONDS | undefined) ?? bareUnit(amount);
  return Math.min(Math.ceil(amount * MILLISECONDS[unit]), LONGEST_TIMER_MS);
}

/** A bare number is refused, since it could be seconds or events. */
export function parseStopAfter(text: string): StopAfter | undefined {
  const events = Number(/^(\d{1,15})\s*(?:event|message|line)s?$/i.exec(text)?.[1]);
  if (events > 0) return { events };
  const ms = /\d$/.test(text) ? undefined : parseSleep(text);
  return ms ? { ms } : undefined;
}

export function parseRetries(text: string): number | undefined {
  return /^\d+$/.test(text) && Number(text) <= 100 ? Number(text) : undefined;
}

export function parseSha256(text: string): string | undefined {
  return /^[\da-f]{64}$/i.test(text) ? text.toLowerCase() : undefined;
}

export function parseLoop(text: string): Loop | undefined {
  const count = /^(?:for\s+)?(\d+)$/.exec(text)?.[1];
  if (count !== undefined) return { count: Number(count) };
  const [, item, list] = /^for\s+([\w$-]+)\s+of\s+(\S.*)$/.exec(text) ?? [];
  return item && list ? { item, list } : undefined;
}

/** `# @prompt name hint` */
export function parsePrompt(directive: Directive): { name: Token; hint: string } {
  const length = /^\S*/.exec(directive.value.text)?.[0].length ?? 0;
  return { name: slice(directive.value, 0, length), hint: slice(directive.value, length).text };
}
