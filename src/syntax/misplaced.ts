import type { Cursor } from './cursor';
import { directiveIn } from './directives';
import { isPlainlyRequestLine } from './request-line';
import type { SourceLine } from './source-line';
import type { Directive } from './tree';

/** The keys of the directives that change how a request is sent. Any other `# @word` may be a plain comment. */
const ACTING_DIRECTIVES = new Set(
  (
    'name prompt ref forceref import note disabled loop sleep timeout connectiontimeout retry sha256 stopafter proxy ' +
    'noproxy noredirect nocookiejar nolog nosubstitution noautoencoding norejectunauthorized noclientcert injectvariables ' +
    'nodefaultheaders'
  ).split(' '),
);
const LONGEST_COMMENTED_PREAMBLE = 30;

export function isActing({ key }: Directive): boolean {
  return ACTING_DIRECTIVES.has(key);
}

/** A directive in a block comment is commented out. */
export function directiveOn(line: SourceLine | undefined): Directive | undefined {
  return line?.kind === 'comment' && !line.isInBlockComment ? directiveIn(line) : undefined;
}

/** Whether the comments from a position on are a request that was commented out, with the directives above it. */
export function leadsCommentedRequest(cursor: Cursor, position: number): boolean {
  for (let below = position + 1; below <= position + LONGEST_COMMENTED_PREAMBLE; below++) {
    const line = cursor.peek(below);
    if (line?.kind !== 'comment') return false;
    const text = line.text.replace(/^(?:#+|\/\/+|\/\*)\s*/, '');
    if (isPlainlyRequestLine(text) || /^curl\s/.test(text)) return true;
  }
  return false;
}

/** For a comment below the head that is not sent. `@sha256` is a check, so it counts beside the other checks too. */
export function readLateDirective(cursor: Cursor, position: number, directives: Directive[]): void {
  const directive = directiveOn(cursor.peek(position));
  if (!directive || !isActing(directive) || leadsCommentedRequest(cursor, position)) return;
  if (directive.key === 'sha256') return void directives.push(directive);
  const message = `@${directive.name.text} is ignored here. A directive stands above its request line.`;
  cursor.report('warning', 'misplaced-directive', directive, message);
}

/** Of two digests, one would go unchecked. */
export function refuseSecondDigest(cursor: Cursor, directives: readonly Directive[]): void {
  const [first, ...others] = directives.filter(({ key }) => key === 'sha256');
  const other = others.find(({ value }) => value.text.toLowerCase() !== first?.value.text.toLowerCase());
  if (other) cursor.report('error', 'never-runs', other, 'This request already has another @sha256. Keep one of them.');
}
