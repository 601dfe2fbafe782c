import { cookieFields } from '../../../cookie-fields';
import { charsetOf, headerValue, headerValues, mediaTypeOf } from '../../../headers';
import type { ResponseHead } from '../messages';
import { parseDom } from './dom';
import { callHost, once, setup, unsupported } from './host';
import { parseIfJson } from './json';

type Subscriber = (item: unknown, unsubscribe: () => void, reply: () => never) => void;

interface Cookie {
  readonly name: string;
  readonly [attribute: string]: unknown;
}

const reply = unsupported('Replying from a script', 'the handler runs after the connection has closed');

export function responseOf({ status, statusText, headers, contentType }: ResponseHead): object {
  const body = once(readBody);
  const cookies = (): Cookie[] => headerValues(headers, 'Set-Cookie').map(cookieOf);
  const byName = headers.map(({ name }): [string, string] => [
    name.toLowerCase(),
    headerValues(headers, name).join(', '),
  ]);
  return {
    status,
    contentType: { mimeType: mediaTypeOf(contentType), charset: charsetOf(contentType) ?? 'utf-8' },
    headers: {
      ...Object.fromEntries(byName),
      valueOf: (name: string) => headerValue(headers, String(name)) ?? null,
      valuesOf: (name: string) => headerValues(headers, String(name)),
    },
    get body(): unknown {
      return body();
    },
    cookies,
    cookiesByName: (name: string) => cookies().filter((cookie) => cookie.name === name),
    // httpYac's names.
    statusCode: status,
    statusMessage: statusText,
    get parsedBody(): unknown {
      const value = body();
      return typeof value === 'string' ? parseIfJson(value) : value;
    },
  };
}

function readBody(): unknown {
  const kind = setup.bodyKind;
  const readText = (): string => callHost('bodyText');
  if (kind === 'stream') {
    return {
      onEachLine: subscription('line'),
      onEachMessage: subscription('message'),
      toString: readText,
      toJSON: readText,
    };
  }
  const text = readText();
  if (kind === 'json') return parseIfJson(text);
  if (kind === 'text') return text;
  try {
    return withStringMethods(parseDom(text, kind === 'html'), text);
  } catch {
    return text;
  }
}

/** Handlers older than JetBrains' DOM support take a page for a string, as in `response.body.includes(…)`. */
function withStringMethods(document: object, text: string): object {
  const string = Object(text) as Record<string | symbol, unknown>;
  return new Proxy(document, {
    get(target, key): unknown {
      if (key === 'toString' || key === 'toJSON') return () => text;
      const member: unknown = key in target ? Reflect.get(target, key) : string[key];
      return typeof member === 'function' && !(key in target) ? member.bind(text) : member;
    },
  });
}

function subscription(unit: 'line' | 'message'): (subscriber: Subscriber, onFinish?: () => void) => void {
  return (subscriber, onFinish) => {
    let isSubscribed = true;
    const unsubscribe = (): void => void (isSubscribed = false);
    const stream = callHost('openStream', unit);
    for (let items; isSubscribed && (items = callHost('nextOfStream', stream));) {
      for (const item of items) {
        if (isSubscribed) subscriber(/^\s*[[{]/.test(item) ? parseIfJson(item) : item, unsubscribe, reply);
      }
    }
    onFinish?.();
  };
}

function cookieOf(header: string): Cookie {
  const [{ name, value = '' }, ...rest] = cookieFields(header);
  const attributes = new Map(rest.map((field) => [field.name.toLowerCase(), field.value ?? '']));
  return {
    name,
    value,
    domain: attributes.get('domain') ?? null,
    path: attributes.get('path') ?? null,
    expires: attributes.get('expires') ?? null,
    maxAge: attributes.has('max-age') ? Number(attributes.get('max-age')) : null,
    sameSite: attributes.get('samesite') ?? null,
    secure: attributes.has('secure'),
    httpOnly: attributes.has('httponly'),
  };
}
