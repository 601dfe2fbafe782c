// The right side of `?? js A op B` is text, as in httpYac, unless it can only be meant as JavaScript.
import { codeIn, withoutPlaceholders } from '../syntax/assertion-text';
import type { OperatorPlace } from '../syntax/operators';
import { isComparison } from './vocabulary';

export type ExpressionReading = { readonly whole: string } | { readonly guard: string } | { readonly problem: string };

/** Members are named, so that a text such as `request.failed` or `client.example.com` stays text. */
const API = [
  /(?:response|request|client)\[/,
  /response\??\.(?:status(?:Code|Message)?|headers|body|parsedBody|contentType|cookies(?:ByName)?)\b/,
  /request\??\.(?:method|url|body|headers|variables|environment|iteration|templateValue)\b/,
  /client\??\.(?:global|variables)\b/,
  /\$(?:random\.\w|(?:uuid|timestamp|isoTimestamp|randomInt)\b)/,
  /(?:jsonPath|xpath|atob|btoa|string2byteArray|parseInt|parseFloat|(?:en|de)codeURI(?:Component)?)\(/,
  /(?:crypto|jwt|Window|JSON|Math|Date|Number|String|Boolean|BigInt|Object|Array)(?:\.\w+){0,2}\(/,
  /(?:Math|Number)\.[A-Z_]{2,}\b|new [A-Z]\w*\(/,
];
const USES_API = new RegExp(`(?<![\\w$.@~/])(?:${API.map(({ source }) => source).join('|')})`);
const KEYWORD = /\b(?:new|typeof|await|void|in|instanceof)\b/g;

/** `place` is the first operator of the text, if it has one. Gives nothing for a plain `A op text`. */
export function readExpression(text: string, place: OperatorPlace | undefined): ExpressionReading | undefined {
  if (!place) return wholeExpression(text);
  const { operator, start, end } = place;
  if (!isComparison(operator) || start === 0) return undefined;
  const [left, spelling, right] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  const isWord = /^\w/.test(spelling);
  if (!isCode(right, left)) return isWord ? undefined : guardIn(left);
  if (withoutPlaceholders(right) !== right) {
    return { problem: 'The whole line is JavaScript, where placeholders do not work. Variables are globals there.' };
  }
  return wholeExpression(isWord ? `${left}${operator}=${right}` : text);
}

function isCode(right: string, left: string): boolean {
  const text = withoutPlaceholders(right);
  const code = codeIn(text).trim();
  // What `typeof` gives is the text "undefined", and never the value.
  if (/^(?:null|undefined)\s*;?$/.test(code)) return !(code === 'undefined' && /^typeof\b/.test(left));
  if (/&&|\|\|/.test(outermost(code))) return true;
  if (/^\s*`.*\$\{/.test(text)) return USES_API.test(text);
  const isProse = /[\w$]\s+[\w$]/.test(code.replace(KEYWORD, '+'));
  return !isProse && USES_API.test(code);
}

function wholeExpression(text: string): ExpressionReading {
  const code = codeIn(text).trimEnd().replace(/;$/, '');
  if (code === '') return { problem: '"js" needs an expression.' };
  const outline = outermost(code).replace(/=>|<<|>>>?/g, '+');
  if (/(?<![=!<>])=(?!=)/.test(outline) && !outline.includes(',')) {
    return { problem: '"=" assigns, so this checks nothing. To compare, write "==".' };
  }
  if (/[<>][^<>&|?:,=]*[<>]/.test(outline.replace(/([<>])=/g, '$1'))) {
    return { problem: 'JavaScript does not chain comparisons. Write "a < b && b < c".' };
  }
  return { whole: text.slice(0, code.length) };
}

/** In `a && b != 1`, a falsy `a` would itself be compared, and differ from 1. */
function guardIn(left: string): ExpressionReading | undefined {
  const outline = outermost(codeIn(left));
  const end = outline.lastIndexOf('&&');
  return end < 0 || /\|\||\?(?!\.)|,/.test(outline) ? undefined : { guard: left.slice(0, end) };
}

/** Blanks what stands in brackets. */
function outermost(code: string): string {
  let depth = 0;
  return code.replace(/[([{]|[)\]}]|[^()[\]{}]+/g, (piece) => {
    if (/^[([{]/.test(piece)) depth++;
    else if (/^[)\]}]/.test(piece)) depth--;
    else if (depth <= 0) return piece;
    return '~'.repeat(piece.length);
  });
}
