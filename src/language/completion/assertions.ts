import { STATUS_CLASSES } from '../../checks/measures';
import { OPERATORS, SUBJECTS } from '../../checks/vocabulary';
import { requestAt } from '../../syntax/locate';
import { replacing, type Caret, type Suggestion } from './suggestion';

/** `typed` is what follows `??` and its space. */
export async function inAssertion(typed: string, caret: Caret): Promise<Suggestion[]> {
  const words = typed.split(/\s+/);
  const [subject = '', argument = ''] = words;
  const keywords = (labels: readonly string[], continues: boolean): Suggestion[] =>
    replacing(
      words.at(-1) ?? '',
      caret,
      labels.map((label) => ({
        kind: 'keyword',
        label,
        text: /^(?:is|exists|\d)/.test(label) ? label : `${label} `,
        continues,
      })),
    );
  if (words.length === 1) return keywords(SUBJECTS, true);
  if (words.length === 3 && subject === 'status' && /^[=!]==?$/.test(argument)) return keywords(STATUS_CLASSES, false);
  const takesArgument = subject !== 'status' && subject !== 'duration';
  if (words.length === (takesArgument ? 3 : 2))
    return OPERATORS.some((one) => one === argument) && takesArgument ? [] : keywords(OPERATORS, false);
  if (words.length !== 2 || (subject !== 'body' && subject !== 'header')) return [];

  const owner = caret.analysis.file;
  const node = requestAt(owner.document, caret.offset);
  const { fromResponse } = await import('./responses');
  const real = node
    ? await fromResponse({ owner, node }, subject === 'body' ? 'body' : 'headers', argument, caret)
    : [];
  return subject === 'body' && /^\w*$/.test(argument) ? [...real, ...keywords(OPERATORS, false)] : real;
}
