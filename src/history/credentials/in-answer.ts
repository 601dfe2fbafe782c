import type { OutgoingRequest } from '../../prepare/request';
import { isCredentialHeaderName, isLikelySecretName } from '../../secret-names';
import { Concealer } from './concealer';
import { withoutCredentials } from './in-source';

const BODY_BYTES_READ = 100_000;
/** The name of the header, parameter or member whose value starts where the text ends. */
const FIELD_NAME = /([\w.-]+)["']?\s*[:=]\s*["']?$/;
const LONGEST_LEAD = 120;

/**
 * Whether the answer to a prompt went out as a credential, whatever the prompt is called. `text` is the request as its
 * file has it, which shows the password of a scheme that does not send it.
 */
export function isSentAsCredential(name: string, answer: string, text: string, request: OutgoingRequest): boolean {
  const concealer = new Concealer();
  withoutCredentials(text, concealer);
  if (concealer.variables.has(name)) return true;
  const { url, headers, body } = request;
  const credentials = headers.filter((header) => isCredentialHeaderName(header.name)).map(({ value }) => plain(value));
  if (credentials.some((value) => leadsOf(answer, value).length > 0)) return true;
  const bodies = (body?.parts ?? []).map((part) =>
    'bytes' in part ? part.bytes.toString('utf8', 0, BODY_BYTES_READ) : '',
  );
  // By way of bytes, since half a surrogate pair cannot be encoded.
  const encoded = encodeURIComponent(Buffer.from(answer).toString());
  const forms = new Set([answer, JSON.stringify(answer).slice(1, -1), encoded, encoded.replaceAll('%20', '+')]);
  return [url, ...bodies]
    .flatMap((sent) => [...forms].flatMap((form) => leadsOf(form, sent)))
    .some((lead) => isLikelySecretName(FIELD_NAME.exec(lead)?.[1] ?? ''));
}

/** Of a Basic login, the password; or the user, which is an API key where there is none. */
function plain(value: string): string {
  const encoded = /^Basic\s+([\w+/=]+)$/i.exec(value)?.[1];
  const login = encoded ? Buffer.from(encoded, 'base64').toString() : '';
  return login.includes(':') ? `${encoded} ${login.slice(login.indexOf(':') + 1) || login}` : value;
}

/** What comes just before each place where the text has the word, and not as part of a longer one. */
function leadsOf(word: string, text: string): string[] {
  const leads: string[] = [];
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!/[A-Za-z\d]/.test(text.charAt(at - 1) + text.charAt(at + word.length)))
      leads.push(text.slice(Math.max(at - LONGEST_LEAD, 0), at));
  }
  return leads;
}
