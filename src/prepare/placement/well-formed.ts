import { DOMParser, onWarningStopParsing } from '@xmldom/xmldom';

/** What the parser lets pass without a word: a bare `&`, and `]]>` in text. */
const SLIPS = /&(?!(?:\w+|#\d+|#x[\da-f]+);)|\]\]>/i;
const PREFIX = /(?<=<\/?|\s)[a-z_][\w.-]*(?=:[a-z_])/gi;

/** Whether the text can stand as the content of an element. Its prefixes may be declared around it. */
export function isWellFormed(content: string): boolean {
  if (SLIPS.test(content.replace(/<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->/g, ''))) return false;
  const prefixes = [...new Set(content.match(PREFIX))].filter((prefix) => !/^xml/i.test(prefix));
  const xmlns = Object.fromEntries(prefixes.map((prefix) => [prefix, `urn:${prefix}`]));
  try {
    const parser = new DOMParser({ locator: false, onError: onWarningStopParsing, xmlns });
    return parser.parseFromString(`<content>${content}</content>`, 'text/xml').childNodes.length === 1;
  } catch {
    return false;
  }
}
