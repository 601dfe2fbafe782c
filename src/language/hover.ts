import path from 'node:path';
import { InputError } from '../errors';
import { isSecretEntry, SHARED, type EnvironmentEntry } from '../prepare/environment/entries';
import { MASK } from '../prepare/secrets';
import { DYNAMIC_VARIABLES, dynamicName } from '../prepare/variables/catalog';
import { lookUp } from '../prepare/variables/lookup';
import { textOf, type Expansion } from '../prepare/variables/pieces';
import type { Scope } from '../prepare/variables/scope';
import type { Session } from '../run/session';
import { shorten } from '../shorten';
import { requestAt } from '../syntax/locate';
import { detachedToken, parseReference } from '../syntax/placeholders';
import { urlAsWritten } from '../syntax/request-templates';
import type { Span } from '../syntax/tree';
import type { Analysis } from './analysis';
import { attempt } from './attempt';
import { DIRECTIVES } from './directive-catalog';
import { liveScope } from './live';
import { markdownCode, markdownText } from './markdown';
import { occurrenceAt, viewpointOf, type Occurrence } from './occurrences';
import { entriesNamed, scriptPlaces } from './origins';
import { placeholderAt } from './placeholder-at';
import { touches } from './places';
import { localNamesOf } from './templates';

export interface Hover extends Span {
  readonly markdown: string;
  /** Something in the value is hidden, which `reveals` would show. */
  readonly isMasked: boolean;
}

export interface HoverOptions {
  readonly session?: Session;
  readonly reveals?: boolean;
}

interface Subject {
  readonly span: Span;
  readonly expression: string;
  /** Absent for a dynamic variable. */
  readonly occurrence?: Occurrence;
}

interface Origin {
  /** Empty where nothing would supply a value. */
  readonly text: string;
  readonly isSecret?: boolean;
  /** A script has yet to set it, which is no mistake. */
  readonly isPending?: boolean;
}

const LONGEST_VALUE = 2000;
const SECRET_SOURCE = /^\$(?:processEnv|env\.|dotenv)/i;

export async function hoverAt(analysis: Analysis, offset: number, options: HoverOptions): Promise<Hover | undefined> {
  const occurrence = occurrenceAt(analysis, offset);
  const { document } = analysis.file;
  const expression = occurrence?.expression ?? placeholderAt(document, offset)?.placeholder.expression;
  if (expression) return onValue({ span: expression, expression: expression.text, occurrence }, analysis, options);
  if (occurrence?.kind === 'variable')
    return onValue({ span: occurrence.name, expression: occurrence.name.text, occurrence }, analysis, options);
  if (occurrence && !occurrence.defines) return onRequest(occurrence, analysis);
  const directive = requestAt(document, offset)?.directives.find(({ name }) => touches(name, offset));
  const entry = DIRECTIVES.find(([name]) => name.toLowerCase().replaceAll('-', '') === directive?.key);
  return directive && entry && hover(directive.name, [markdownText(entry[2])]);
}

function hover({ start, end }: Span, paragraphs: readonly string[], isMasked = false): Hover | undefined {
  const markdown = paragraphs.filter(Boolean).join('\n\n');
  return markdown ? { start, end, markdown, isMasked } : undefined;
}

function onRequest(occurrence: Occurrence, { file }: Analysis): Hover | undefined {
  const target = file.findRequest(occurrence.name.text, viewpointOf(occurrence));
  if (!target) return undefined;
  const { owner, node } = target;
  return hover(occurrence.name, [
    markdownCode(shorten(`${node.method} ${urlAsWritten(node)}`, LONGEST_VALUE), 'http'),
    markdownText(`Defined in ${lineOf(owner.locate(node.requestLine.start))}.`),
  ]);
}

async function onValue(subject: Subject, analysis: Analysis, options: HoverOptions): Promise<Hover | undefined> {
  const { span, expression, occurrence } = subject;
  const local =
    occurrence?.request && localNamesOf(occurrence.request).find(({ text }) => text === occurrence.name.text);
  if (local) {
    const isPrompt = occurrence.request?.directives.some((one) => one.key === 'prompt' && touches(one, local.start));
    return hover(span, [markdownText(isPrompt ? 'Asked for on each send.' : 'The current item of the loop.')]);
  }
  const scope = await liveScope(analysis, viewpointFor(subject, analysis), options.session);
  const value = await attempt(scope.expand(detachedToken(`{{${expression}}}`)));
  const { secrets } = scope.context.shared;
  const origin = await originOf(subject, scope, analysis, value instanceof InputError || hasValue(value));
  if (value instanceof InputError)
    return hover(span, [origin.isPending ? '' : secrets.mask(value.message), origin.text].map(markdownText));
  if (!hasValue(value)) return hover(span, [markdownText(origin.text)]);

  const { arrays } = scope;
  const elements = arrays.get(expression);
  const text = elements ? `[${elements.map(({ json }) => json).join(', ')}]` : textOf(value);
  const masked = origin.isSecret && text !== '' ? MASK : secrets.mask(text);
  const shown = shorten(options.reveals ? text : masked, LONGEST_VALUE);
  const note = elements ? ' The request is sent once for each element.' : '';
  const paragraphs = [text === '' ? '*empty*' : markdownCode(shown, 'text'), markdownText(origin.text + note)];
  return hover(span, paragraphs, !options.reveals && masked !== text);
}

/** A definition's own name means that definition; inside its value, the same name means what it did before. */
function viewpointFor({ span, occurrence }: Subject, { file }: Analysis): number {
  if (!occurrence) return span.start;
  const { name, inside, defines } = occurrence;
  if (inside?.name.text === name.text) return inside.start;
  const own = defines ? file.definitionsOf(name.text).find((node) => node.name === name) : undefined;
  return own?.end ?? viewpointOf(occurrence);
}

function hasValue(value: Expansion): boolean {
  const filled = value.filter(({ text }) => text !== '');
  return filled.length === 0 || filled.some(({ origin }) => origin !== 'unresolved');
}

async function originOf(
  { expression, occurrence }: Subject,
  { context }: Scope,
  analysis: Analysis,
  isKnown: boolean,
): Promise<Origin> {
  const reference = parseReference(expression);
  const { environment, file } = context.shared;
  if (reference.kind === 'dynamic' && !expression.startsWith('$.')) {
    const name = dynamicName(reference.name);
    const isSecret =
      SECRET_SOURCE.test(expression) || entriesNamed(reference.argumentText, environment.set).some(isSecretEntry);
    return { text: name ? DYNAMIC_VARIABLES[name][1] : '', isSecret };
  }
  const name = occurrence?.name.text ?? expression;
  if (occurrence?.kind === 'request') {
    if (!file.findRequest(name, context.offset)) return { text: '' };
    const side = reference.kind === 'exchange' ? reference.side : 'response';
    return { text: isKnown ? `From the last ${side} of ${name}.` : `From the ${side} of ${name}, once that is sent.` };
  }
  const binding = lookUp(expression, context) ?? lookUp(name, context);
  if (binding?.kind === 'environment') return { text: ofEntry(binding.entry), isSecret: isSecretEntry(binding.entry) };
  if (binding?.kind === 'file') {
    const { owner, node } = binding.definition;
    return { text: `Defined in ${lineOf(owner.locate(node.start))}.` };
  }
  const [script] = await scriptPlaces(name, analysis);
  const where = script ? ` in ${lineOf({ file: script.file, line: script.range.start.line + 1 })}` : '';
  if (binding) return { text: `Set by a script${where}.` };
  return script ? { text: `No value yet. A script${where} sets it.`, isPending: true } : { text: '' };
}

function ofEntry({ environment, location }: EnvironmentEntry): string {
  const name = environment === SHARED ? SHARED : `the environment ${environment}`;
  return `From ${name}, in ${location ? lineOf(location) : 'the settings'}.`;
}

function lineOf({ file, line }: { file: string; line: number }): string {
  return `${path.basename(file)}, line ${line}`;
}
