import type { Leftover } from '../model';
import { readTemplate, type Template } from '../template';
import { valueText } from './data';

/** Reads a value of an export as text with placeholders. */
export type TextReader = (value: unknown) => Template;

const builtIn = (expression: string): Template => [{ builtIn: expression }];
const WORD = builtIn('$random.alphabetic(8)');

const POSTMAN = new Map([
  ['$guid', builtIn('$guid')],
  ['$randomUUID', builtIn('$guid')],
  ['$timestamp', builtIn('$timestamp')],
  ['$isoTimestamp', builtIn('$isoTimestamp')],
  ['$randomInt', builtIn('$randomInt 0 1001')],
  ['$randomEmail', builtIn('$random.email')],
  ['$randomExampleEmail', builtIn('$random.email')],
  ['$randomAlphaNumeric', builtIn('$random.alphanumeric(1)')],
  ['$randomPassword', builtIn('$random.alphanumeric(15)')],
  ['$randomHexColor', ['#', ...builtIn('$random.hexadecimal(6)')]],
  ['$randomPrice', [...builtIn('$randomInt 0 1000'), '.00']],
  ['$randomBankAccount', builtIn('$randomInt 10000000 100000000')],
]);

/** For Postman's made-up names, places and so on: a value of the right shape. The first match counts. */
const POSTMAN_STAND_INS: readonly (readonly [RegExp, Template])[] = [
  [/^\$randomBoolean$/, ['true']],
  [/^\$randomL(at|ong)itude$/, builtIn('$randomInt 0 90')],
  [/^\$randomPhoneNumber/, ['202-555-0', ...builtIn('$randomInt 100 200')]],
  [/^\$randomDateFuture$/, builtIn('$datetime iso8601 30 d')],
  [/^\$randomDate(Past|Recent)$/, builtIn('$datetime iso8601 -1 d')],
  [/^\$randomIP$/, ['192.0.2.', ...builtIn('$randomInt 1 255')]],
  [/^\$random\w*(Url|Image)$/, ['https://example.com/', ...WORD]],
  [/^\$random[A-Z]\w*$/, WORD],
];

const THUNDER = new Map([
  ['#guid', builtIn('$guid')],
  ['#string', builtIn('$random.alphabetic(10)')],
  ['#number', builtIn('$randomInt 1 1000001')],
  ['#email', builtIn('$random.email')],
  ['#date', [...builtIn('$timestamp'), '000']],
  ["#date,'X'", builtIn('$timestamp')],
  ["#date,'YYYY-MM-DD'", builtIn('$localDatetime "YYYY-MM-DD"')],
  ['#dateISO', builtIn('$isoTimestamp')],
]);

const THUNDER_STAND_INS = new Map([
  ['#name', WORD],
  ['#bool', ['true']],
]);

export function postmanText(leftovers: Leftover[]): TextReader {
  return (value) =>
    readTemplate(valueText(value), (expression) => {
      if (!expression.trimStart().startsWith('$')) return undefined;
      const standIn = POSTMAN_STAND_INS.find(([pattern]) => pattern.test(expression))?.[1];
      return POSTMAN.get(expression) ?? inexact(expression, standIn, leftovers);
    });
}

export function thunderText(leftovers: Leftover[]): TextReader {
  return (value) => {
    const text = valueText(value);
    // These hold braces of their own, so they are not found as placeholders.
    for (const [shifted] of text.matchAll(/(?<=\{\{)#date[^{}]{0,60}\{[^{}]{0,100}\}/g)) {
      inexact(shifted, undefined, leftovers);
    }
    return readTemplate(text, (expression) => {
      if (!/^\s*[#$@]|\|/.test(expression)) return undefined;
      const compact = expression.replace(/\s/g, '');
      const [, min, max] = /^#number,(-?\d{1,12}),(-?\d{1,12})$/.exec(compact) ?? [];
      if (Number(min) <= Number(max)) return builtIn(`$randomInt ${Number(min)} ${Number(max) + 1}`);
      const firstChoice = /^#enum\s*,([^,]+)/.exec(expression)?.[1]?.trim();
      const standIn = firstChoice === undefined ? THUNDER_STAND_INS.get(compact) : [firstChoice];
      return THUNDER.get(compact) ?? inexact(expression, standIn, leftovers);
    });
  };
}

function inexact(expression: string, standIn: Template | undefined, leftovers: Leftover[]): Template {
  const outcome = standIn ? 'a simpler value stands in for it' : 'it is sent as plain text';
  leftovers.push({ summary: `{{${expression}}} has no equivalent; ${outcome}.` });
  return standIn ?? [`{{${expression}}}`];
}
