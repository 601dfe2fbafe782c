import { unescape } from 'node:querystring';
import { encodeIllegal } from '../../prepare/encoding';
import { asComponent, asFormIfEncoded } from '../fields';
import type { Body, Content, Field, ImportedRequest, Leftover } from '../model';
import { displayText, joinTemplates, literalOf, mapLiterals, type Template } from '../template';
import { looksSecret, type Vault } from './vault';

/** Each captures what leads up to the value, the name within that, and the value. */
const JSON_MEMBER = /("([\w.-]{1,60})"\s{0,5}:\s{0,5}")((?:[^"\\\n]|\\.){1,4000})(?=")/g;
const XML_ELEMENT = /(<([\w:.-]{1,60})(?: [^<>]{0,200})?>)([^<>\n]{1,4000})(?=<\/)/g;
const SCRIPT_STRING = /(\b([\w-]{1,60})["']?(?: ?[:=]|(?<=["']),) ?["'])([^"'\n]{1,4000})(?=["'])/g;
const FORM_FIELD = /((?:^|&)([\w.-]{1,60})=)([^&\s]{1,4000})/g;
const URL_PASSWORD = /^(\w+:\/\/[^/:@]*:)([^/]+)(?=@)/;

/** The request with a variable in place of each value that looks like a secret. */
export function hideSecrets(request: ImportedRequest, vault: Vault): ImportedRequest {
  const [start, ...rest] = request.url;
  const [, before, password] = (typeof start === 'string' && URL_PASSWORD.exec(start)) || [];
  const url =
    typeof start === 'string' && before && password
      ? [before, ...vault.keep('password', [password]), start.slice(before.length + password.length), ...rest]
      : request.url;
  return {
    ...request,
    url,
    query: request.query.map((field) => inField(field, vault)),
    headers: request.headers.map((header) => inHeader(header, vault)),
    body: request.body && inBody(asFormIfEncoded(request.body, request.headers), vault),
    leftovers: hideInLeftovers(request.leftovers, vault),
  };
}

export function hideInLeftovers(leftovers: readonly Leftover[], vault: Vault): Leftover[] {
  return leftovers.map(({ summary, original }) => ({
    summary,
    original: original && displayText(inText([original], SCRIPT_STRING, vault)),
  }));
}

function inHeader(header: Field, vault: Vault): Field {
  const name = displayText(header.name).trim();
  const [first = '', ...rest] = header.value ?? [];
  if (!looksSecret(name, header.value ?? [])) return header;
  const scheme =
    /authorization$/i.test(name) && typeof first === 'string' ? (/^\s*[\w-]{1,20} +/.exec(first)?.[0] ?? '') : '';
  const secret = joinTemplates([[typeof first === 'string' ? first.slice(scheme.length) : first], rest]);
  return { ...header, value: [scheme, ...vault.keep(scheme ? 'token' : name.toLowerCase(), secret)] };
}

function inField(field: Field, vault: Vault): Field {
  const name = unescape(displayText(field.name));
  if (!field.value || !looksSecret(name, field.value)) return field;
  const value = mapLiterals(field.value, encodeIllegal);
  const encoded = literalOf(value) ?? '';
  const decoded = [unescape(encoded)];
  // The value is kept readable where encoding it again gives the same bytes.
  const isReversible = encoded.includes('%') && !encoded.includes('%5C') && literalOf(asComponent(decoded)) === encoded;
  return { ...field, value: isReversible ? asComponent(vault.keep(name, decoded)) : vault.keep(name, value) };
}

function inBody(body: Body, vault: Vault): Body {
  const inContent = (content: Content): Content =>
    'text' in content
      ? {
          text: [JSON_MEMBER, XML_ELEMENT, FORM_FIELD].reduce(
            (text, pattern) => inText(text, pattern, vault),
            content.text,
          ),
        }
      : content;
  switch (body.kind) {
    case 'raw':
      return { ...body, content: inContent(body.content) };
    case 'form':
      return { ...body, fields: body.fields.map((field) => inField(field, vault)) };
    case 'graphql':
      return {
        ...body,
        query: inText(body.query, SCRIPT_STRING, vault),
        variables: inText(body.variables, JSON_MEMBER, vault),
      };
    case 'multipart':
      return {
        ...body,
        parts: body.parts.map((part) => {
          const name = displayText(part.name);
          const secret = 'text' in part.content && looksSecret(name, part.content.text) ? part.content.text : undefined;
          return { ...part, content: secret ? { text: vault.keep(name, secret) } : inContent(part.content) };
        }),
      };
  }
}

function inText(text: Template, pattern: RegExp, vault: Vault): Template {
  return mapLiterals(text, (literal) => {
    const pieces: Template[] = [];
    let consumed = 0;
    for (const { 1: lead = '', 2: name = '', 3: value = '', index } of literal.matchAll(pattern)) {
      if (!looksSecret(name, [value]) || /^\{\{.*\}\}$/.test(value)) continue;
      pieces.push([literal.slice(consumed, index + lead.length)], vault.keep(name, [value]));
      consumed = index + lead.length + value.length;
    }
    return joinTemplates([...pieces, [literal.slice(consumed)]]);
  });
}
