// How a header, a cookie or a piece of JSON or XML is named in a request file. Nothing is written that does not hold for the
// response on show, so each line is tried on it first.
import type { ReceivedResponse } from '../../body/response';
import { parseAssertion } from '../../checks/assertion';
import { assertionFor } from '../../checks/assertion-for';
import { evaluateAssertion } from '../../checks/evaluate';
import { cookieFields } from '../../cookie-fields';
import { InputError } from '../../errors';
import { isNamed, type Header } from '../../headers';
import type { OutgoingRequest } from '../../prepare/request';
import { MASK, type Secrets } from '../../prepare/secrets';
import { escapeUnwritable, formatJsonPath, type PathKey } from '../../query/format-path';
import { exchangeValue } from '../../run/exchange-value';
import { isLikelySecretName } from '../../secret-names';
import { detachedToken, parseReference, placeholdersIn } from '../../syntax/placeholders';
import { jsonCapture, type Capture } from './request-edits';

/** Well below the length at which a literal is no longer described. */
const LONGEST_ASSERTED = 5000;
const JWT = /\beyJ[\w-]{8,}\.eyJ/;
const PARAMETER_NAME = /(?<=[?&#])[\w.-]+(?==)/g;

export class UnwritableValueError extends InputError {
  override readonly name = 'UnwritableValueError';
}

export interface Selection extends Capture {
  /** What the variable must then hold, where that is known. */
  readonly value: string | undefined;
  /** The text after `??`. */
  assertion(): string;
}

/** A `Set-Cookie` stands for its cookie. Of a value that looks secret, only its presence is asserted. */
export function headerSelection(header: Header, secrets: Secrets): Selection {
  if (isNamed(header, 'Set-Cookie')) return cookieSelection(header.value, secrets);
  const { name, value } = header;
  const isSecret = holdsSecret(value, secrets) || (isLikelySecretName(name) && !/^(?:true|false)$/.test(value));
  return {
    selector: `headers.${name}`,
    name: name.replace(/^x-/i, '').toLowerCase(),
    value,
    assertion: () => `header ${name} ${isSecret ? 'exists' : `== ${quoted(value, secrets)}`}`,
  };
}

function cookieSelection(line: string, secrets: Secrets): Selection {
  const [{ name, value = '' }, ...attributes] = cookieFields(line);
  const isSecret =
    holdsSecret(line, secrets) ||
    isLikelySecretName(name) ||
    attributes.some((field) => /^httponly$/i.test(field.name));
  const start = line.slice(0, line.indexOf(isSecret ? '=' : ';') + 1);
  return {
    selector: `cookies.${name}`,
    name,
    value,
    assertion: () => `header Set-Cookie ${start || isSecret ? 'startsWith' : '=='} ${quoted(start || line, secrets)}`,
  };
}

/** Also a token in a URL, such as that of a `Location` after a sign-in. */
function holdsSecret(value: string, secrets: Secrets): boolean {
  const parameters: readonly string[] = value.match(PARAMETER_NAME) ?? [];
  return secrets.isIn(value) || value.includes(MASK) || JWT.test(value) || parameters.some(isLikelySecretName);
}

/** `json` may be absent for a capture of an object, an array or a long string. */
export function jsonSelection(path: readonly PathKey[], json: string | undefined, secrets: Secrets): Selection {
  return {
    ...jsonCapture(path),
    value: json?.startsWith('"') ? (JSON.parse(json) as string) : json,
    assertion() {
      checkAssertable(json ?? '', secrets);
      return assertionFor(formatJsonPath(path), json ?? '').replace(/^\?\? /, '');
    },
  };
}

/** `value` is absent for an element that holds others. */
export function xmlSelection(xpath: string, value: string | undefined, secrets: Secrets): Selection {
  return {
    selector: `body.${xpath}`,
    name: /([\w-]+)['"\])\d[]*$/.exec(xpath.replace(/\/text\(\).*/, ''))?.[1] ?? '',
    value,
    assertion: () => `xpath ${xpath} ${value === undefined ? 'exists' : `== ${quoted(value, secrets)}`}`,
  };
}

function checkAssertable(text: string, secrets: Secrets): void {
  if (text.length > LONGEST_ASSERTED)
    throw new UnwritableValueError('This value is too long for an assertion. Select a smaller part of it.');
  if (secrets.isIn(text) || text.includes(MASK))
    throw new UnwritableValueError('This value holds a secret, so it is not written to the file.');
}

function quoted(value: string, secrets: Secrets): string {
  checkAssertable(value, secrets);
  return escapeUnwritable(JSON.stringify(value));
}

export async function provenCapture(
  selection: Selection,
  request: OutgoingRequest,
  response: ReceivedResponse,
): Promise<Capture> {
  const expression = `it.response.${selection.selector}`;
  const [placeholder] = placeholdersIn(detachedToken(`{{${expression}}}`));
  const reference = parseReference(expression);
  if (placeholder?.expression.text !== expression || placeholder.inner.length > 0 || reference.kind !== 'exchange')
    throw new UnwritableValueError('The name of this value cannot stand in a placeholder.');
  const { text } = await exchangeValue(reference, request, response, new AbortController().signal).catch(() => ({
    text: undefined,
  }));
  if (text === undefined) throw new UnwritableValueError('A placeholder cannot reach this value.');
  if (selection.value !== undefined && text !== selection.value) {
    throw new UnwritableValueError(
      'The response has several values of this name, so a variable would not hold this one. A script can choose it.',
    );
  }
  return selection;
}

/** The `??` line. */
export async function provenAssertion(selection: Selection, response: ReceivedResponse): Promise<string> {
  const text = selection.assertion();
  const assertion = parseAssertion(text);
  const refuse = (reason = ''): never => {
    throw new UnwritableValueError(`No assertion can be written for this value. ${reason}`.trimEnd());
  };
  if ('problem' in assertion) return refuse(assertion.problem);
  const { passed, message } = await evaluateAssertion(assertion, {
    response,
    durationMs: 0,
    location: { file: '', line: 1 },
    substitute: () => refuse(),
    runScript: () => refuse(),
  });
  return passed ? `?? ${text}` : refuse(message);
}
