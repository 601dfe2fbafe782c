import { MASK } from '../../prepare/secrets';
import { detachedToken, placeholdersIn } from '../../syntax/placeholders';
import type { Span } from '../../syntax/tree';
import { FILLER, type PartsOf } from './parts';

/** Text between placeholders, on one line, without the white space around it. */
const LITERAL = /[^\s\ue000](?:[^\r\n\ue000]*[^\s\ue000])?/g;
/** What only joins placeholders, as in `{{user}}:{{password}}` or `a={{a}}; b={{b}}`. */
const JOINT = /^(?:[:;,=._/"'-]+|(?:;\s*)?[\w.-]{1,20}=)$/;

export interface Edit extends Span {
  readonly text: string;
}

/** Masks the typed text of credentials, keeps their placeholders, and remembers both. */
export class Concealer {
  readonly values = new Set<string>();
  /** The variables that the credentials are made of. */
  readonly variables = new Set<string>();

  conceal(text: string, partsOf: PartsOf): string {
    const placeholders = placeholdersIn(detachedToken(text));
    const filled = edited(
      text,
      placeholders.map(({ start, end }) => ({ start, end, text: FILLER.repeat(end - start) })),
    );
    const edits: Edit[] = [];
    for (const { start, end } of partsOf(filled)) {
      const part = filled.slice(start, end);
      const hasPlaceholder = part.includes(FILLER);
      if (hasPlaceholder) for (const name of namesIn(text.slice(start, end))) this.variables.add(name);
      for (const { 0: literal, index } of part.matchAll(LITERAL)) {
        if (literal === MASK || (hasPlaceholder && JOINT.test(literal))) continue;
        this.values.add(literal.replace(/^"(.*)"$/, '$1'));
        edits.push({ start: start + index, end: start + index + literal.length, text: MASK });
      }
    }
    return edited(text, edits);
  }
}

/** The variables that a text's placeholders start with, nested ones too. `{{a.b}}` may mean `a.b` or `a`. */
export function namesIn(text: string): string[] {
  return [...text.matchAll(/\{\{[\s%&]*([^\s{}[]+)/g)].flatMap(([, name = '']) => [name, name.replace(/\..*/, '')]);
}

/** Of edits that overlap, the first is made. */
export function edited(text: string, edits: readonly Edit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    if (edit.start < done) continue;
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
