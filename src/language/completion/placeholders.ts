import { SHARED } from '../../prepare/environment/entries';
import { DYNAMIC_VARIABLES, dynamicName } from '../../prepare/variables/catalog';
import { splitPath } from '../../prepare/variables/lookup';
import { shorten } from '../../shorten';
import { requestAt } from '../../syntax/locate';
import { parseReference, type ExchangeReference } from '../../syntax/placeholders';
import { ifPossible } from '../attempt';
import { knownRequests, knownVariables } from '../known-names';
import { replacing, type Caret, type Offer, type Suggestion } from './suggestion';

const LONGEST_DETAIL = 80;
const EXCHANGE_PARTS = [
  'response.body.$.',
  'response.headers.',
  'response.cookies.',
  'request.body.$.',
  'request.headers.',
];
/** Their argument is chosen from a list. */
const OPENINGS: Readonly<Record<string, string>> = {
  $processEnv: '$processEnv ',
  $env: '$env.',
  $dotenv: '$dotenv ',
  $shared: '$shared ',
  '$auth.token': '$auth.token(',
  '$auth.idToken': '$auth.idToken(',
};

/** `typed` is what stands between `{{` and the caret. */
export async function inPlaceholder(typed: string, caret: Caret): Promise<Suggestion[]> {
  const suggestions = await suggestionsFor(typed, caret);
  const goesOn = ({ continues, origin }: Suggestion): boolean =>
    continues ?? (origin === 'object' || origin === 'array');
  const close = isClosed(caret)
    ? (one: Suggestion): Suggestion => overClosingBraces(one, caret)
    : (one: Suggestion): Suggestion => ({ ...one, text: `${one.text}}}` });
  return suggestions.map((one) => (goesOn(one) ? one : close(one)));
}

/** Takes in the rest of the word and the `}}` after it, so that the caret ends behind them. */
function overClosingBraces(suggestion: Suggestion, { after, offset }: Caret): Suggestion {
  const [rest, braces] = /^[\p{L}\p{N}_-]*(\s*\}\})/u.exec(after.slice(suggestion.end - offset)) ?? [];
  if (rest === undefined) return suggestion;
  return { ...suggestion, text: `${suggestion.text}${braces}`, end: suggestion.end + rest.length };
}

/** Whether each placeholder that is open at the caret has its `}}` further on. */
function isClosed({ before, after }: Caret): boolean {
  const withoutWholeOnes = (text: string): string => text.replace(/\{\{[^{}]*\}\}/g, '');
  const open = /(?:\{\{[^{}]*)+$/.exec(withoutWholeOnes(before))?.[0] ?? '';
  const closing = /^(?:[^{}]*\}\})*/.exec(withoutWholeOnes(after))?.[0] ?? '';
  return closing.split('}}').length >= open.split('{{').length;
}

async function suggestionsFor(typed: string, caret: Caret): Promise<Suggestion[]> {
  const reference = parseReference(typed);
  if (reference.kind === 'exchange') return ofExchange(reference, caret);
  const argument = /^(\$[\w.]+)(?:\s+|\()(.*)$|^(\$env\.)(.*)$/.exec(typed);
  if (argument) return ofArgument(argument[1] ?? argument[3] ?? '', argument[2] ?? argument[4] ?? '', caret);
  const { root = '', path = '' } = splitPath(typed) ?? {};
  const { file } = caret.analysis;
  if (path.startsWith('$.') && file.findRequest(root, caret.offset) && !file.findVariable(root, caret.offset)) {
    const parts = EXCHANGE_PARTS.map((label): Offer => ({ kind: 'keyword', label, continues: true }));
    return replacing(path.slice(2), caret, parts);
  }
  return replacing(typed, caret, [...(typed.startsWith('$') ? [] : await names(caret)), ...dynamicVariables()]);
}

async function names({ analysis, offset, session }: Caret): Promise<Offer[]> {
  const known = await knownVariables(analysis, offset);
  const taken = new Set(known.map(({ name }) => name));
  for (const name of session?.globalsOf(analysis.choices.environment).keys() ?? [])
    if (!taken.has(name) && !/[{}\s]/.test(name)) known.push({ name, origin: 'script' });
  const variables = known.map(({ name, origin, value }): Offer => {
    const detail = value && shorten(analysis.secrets.mask(value), LONGEST_DETAIL);
    return { kind: 'variable', label: name, origin, detail, continues: false };
  });
  const requests = knownRequests(analysis, false).map((name): Offer => ({
    kind: 'request',
    label: name,
    text: `${name}.`,
    origin: 'request',
    continues: true,
  }));
  return [...variables, ...requests];
}

function dynamicVariables(): Offer[] {
  return Object.entries(DYNAMIC_VARIABLES).map(([label, [text, detail]]) => {
    const opening = OPENINGS[label];
    if (opening) return { kind: 'dynamic', label, text: opening, detail, continues: true };
    return { kind: 'dynamic', label, text, detail, example: text.slice(label.length).replace(/^[ (]|\)$/g, '') };
  });
}

async function ofExchange({ request, side, part, selector }: ExchangeReference, caret: Caret): Promise<Suggestion[]> {
  const { file } = caret.analysis;
  const target = file.findRequest(request, requestAt(file.document, caret.offset)?.requestLine.start ?? caret.offset);
  if (!target || /\.(?:body|headers|cookies)$/.test(caret.before.slice(0, caret.before.length - selector.length)))
    return [];
  if (side === 'response') return (await import('./responses')).fromResponse(target, part, selector, caret);
  const headers = part === 'headers' ? target.node.headers.flatMap(({ name }) => name?.text ?? []) : [];
  return replacing(
    selector,
    caret,
    headers.map((label) => ({ kind: 'header', label })),
  );
}

/** Only names are offered, never the values, which are secrets. */
async function ofArgument(writtenName: string, typed: string, caret: Caret): Promise<Suggestion[]> {
  const { environment, access } = caret.analysis;
  const offer = (labels: Iterable<string>): Suggestion[] =>
    replacing(
      typed,
      caret,
      [...new Set(labels)].map((label) => ({ kind: 'value', label })),
    );
  switch (dynamicName(writtenName)) {
    case '$processEnv':
    case '$env':
      return offer(access.workspace.trusted ? Object.keys(access.workspace.processVariables) : []);
    case '$dotenv':
      return offer((await ifPossible(caret.analysis.dotenv()))?.values.keys() ?? []);
    case '$shared':
      return offer(environment.set.select(undefined).variables.map(({ name }) => name));
    case '$datetime':
    case '$localDatetime':
      return typed.includes(' ') ? [] : offer(['iso8601', 'rfc1123', '"YYYY-MM-DD"']);
    case '$auth.token':
    case '$auth.idToken': {
      const entries = [SHARED, ...environment.set.names].flatMap((name) => environment.set.entriesOf(name));
      const ids = entries.filter(({ name, keys }) => keys.length === 3 && name.startsWith('Security.Auth.'));
      const closers = /^["']?\)/.exec(caret.after)?.[0].length ?? 0;
      return offer(ids.map(({ keys }) => JSON.stringify(keys[2]))).map((one) => ({
        ...one,
        text: `${one.text})`,
        end: one.end + closers,
      }));
    }
    default:
      return [];
  }
}
