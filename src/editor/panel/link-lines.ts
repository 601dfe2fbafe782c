// What a request for a link takes over from the request whose response has the link. It is taken as it is written, with
// its placeholders, so that no value of a variable gets into a file or the history.
import { Concealer } from '../../history/credentials/concealer';
import { partsOfHeader, type PartsOf, urlParts, valueParts } from '../../history/credentials/parts';
import type { Secrets } from '../../prepare/secrets';
import { isCredentialHeaderName } from '../../secret-names';
import { findDirective } from '../../syntax/directives';
import { urlAsWritten } from '../../syntax/request-templates';
import type { Directive, HeaderNode, RequestNode } from '../../syntax/tree';

export interface Line {
  readonly text: string;
  /** What to call the line if it has a credential typed in it. */
  readonly typedSecret?: string;
}

export interface Inheritance {
  readonly directives: readonly Line[];
  readonly headers: readonly Line[];
}

const SETTINGS = [
  ...['timeout', 'connectiontimeout', 'retry', 'proxy', 'noproxy', 'noredirect', 'norejectunauthorized'],
  ...['noclientcert', 'nocookiejar', 'nolog', 'nodefaultheaders', 'ref', 'forceref'],
];
/** These describe a body, a condition or a protocol, and would change what a plain GET means. */
const OF_ONE_REQUEST =
  /^(?:content-.*|if-.*|range|expect|transfer-encoding|connection|upgrade|sec-websocket-.*|last-event-id|(?:x-)?idempotency-key|x-request-type|x-(?:http-)?method(?:-override)?)$/i;

export function forSameOrigin(request: RequestNode, secrets: Secrets): Inheritance {
  const hostIsInUrl = !urlAsWritten(request).startsWith('/');
  const headers = request.headers
    .filter(({ name }) => !OF_ONE_REQUEST.test(name?.text ?? '') && (hostIsInUrl || !/^host$/i.test(name?.text ?? '')))
    .map((header) => headerLine(header, secrets));
  const isAsked = ({ key, value }: Directive): boolean =>
    key === 'prompt' && headers.some(({ text }) => text.includes(value.text.split(/\s/, 1)[0] ?? ''));
  const directives = request.directives.filter((directive) => SETTINGS.includes(directive.key) || isAsked(directive));
  return { directives: directives.map((directive) => directiveLine(directive, secrets)), headers };
}

/** Default headers and the environment's certificate would go to any host, and cookies to any port of their own. */
export function forOtherOrigin(request: RequestNode, secrets: Secrets, isSameHost: boolean): Inheritance {
  const has = (key: string): boolean => findDirective(request, key) !== undefined;
  return {
    directives: [
      { text: '# @no-default-headers' },
      { text: '# @no-client-cert' },
      ...(isSameHost || has('nocookiejar') ? [{ text: '# @no-cookie-jar' }] : []),
      ...(has('nolog') ? [{ text: '# @no-log' }] : []),
    ],
    headers: request.headers
      .map((header) => headerLine(header, secrets))
      .filter(({ text, typedSecret }) => /^accept(?:-language)?:[^{]*$/i.test(text) && !typedSecret),
  };
}

export function hasTypedCredential(text: string, partsOf: PartsOf | undefined, secrets: Secrets): boolean {
  return secrets.isIn(text) || (partsOf !== undefined && new Concealer().conceal(text, partsOf) !== text);
}

function headerLine({ name, value }: HeaderNode, secrets: Secrets): Line {
  const text = value.map((piece) => piece.text).join(' ');
  if (!name) return { text };
  const partsOf = partsOfHeader(name.text) ?? (isCredentialHeaderName(name.text) ? valueParts : undefined);
  const typedSecret = hasTypedCredential(text, partsOf, secrets) ? `The ${name.text} header` : undefined;
  return { text: `${name.text}: ${text}`, typedSecret };
}

function directiveLine({ key, name, value }: Directive, secrets: Secrets): Line {
  const isSecret = key === 'proxy' && hasTypedCredential(value.text, urlParts, secrets);
  // A link needs the sign-in that was made, not a new one.
  const text = `# @${key === 'forceref' ? 'ref' : name.text} ${value.text}`.trimEnd();
  return { text, typedSecret: isSecret ? 'The proxy' : undefined };
}
