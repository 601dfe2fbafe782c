import { isRawData, type Expansion, type Piece } from '../variables/pieces';
import { MisfitError, requireWholeCharacters, verbatimAdvice } from './misfit';

type Within = 'text' | '<' | '"' | "'" | '<!--' | '<![CDATA[';

const NEXT_MARK: Readonly<Record<Within, RegExp>> = {
  text: /<(?:!--|!\[CDATA\[)?/g,
  '<': /["'>]/g,
  '"': /"/g,
  "'": /'/g,
  '<!--': /-->/g,
  '<![CDATA[': /\]\]>/g,
};
const ENTITIES: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };
// eslint-disable-next-line no-control-regex
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

/** XML in which data is text, and adds no element or attribute. */
export async function placeInXml(expansion: Expansion): Promise<string> {
  const isAlone = expansion.filter(({ text }) => text.trim() !== '').length === 1;
  let within: Within = 'text';
  let xml = '';
  for (const piece of expansion) {
    if (!isRawData(piece)) within = positionAfter(piece.text, within);
    const isKept = !isRawData(piece) || isAlone || (within === 'text' && (await isMarkup(piece)));
    xml += isKept ? piece.text : escapedAt(within, piece);
  }
  return xml;
}

function positionAfter(text: string, start: Within): Within {
  let within = start;
  for (let at = 0; ;) {
    const marks = NEXT_MARK[within];
    marks.lastIndex = at;
    const mark = marks.exec(text)?.[0];
    if (mark === undefined) return within;
    at = marks.lastIndex;
    if (mark.endsWith('>')) within = 'text';
    else within = within === '"' || within === "'" ? '<' : (mark as Within);
  }
}

async function isMarkup({ text, shape, origin }: Piece): Promise<boolean> {
  if (shape === 'markup' || (shape === 'body' && /^\s*</.test(text))) return true;
  return origin === 'script' && /[<&]/.test(text) && (await import('./well-formed')).isWellFormed(text);
}

function escapedAt(within: Within, piece: Piece): string {
  const { text } = piece;
  requireWholeCharacters(piece);
  if (NOT_IN_XML.test(text)) throw new MisfitError(piece, 'holds a control character, which XML cannot carry.');
  // A parser turns a plain CR into LF, and in an attribute any line end or tab into a space.
  if (within === 'text') return text.replace(/[&<>\r]/g, entityOf);
  if (within === '"' || within === "'") return text.replace(/[&<>"'\t\r\n]/g, entityOf);
  if (within === '<![CDATA[')
    return text.replace(/\r|(?<=^\]?|\]\])>|\]$/g, (character) => `]]>${entityOf(character)}<![CDATA[`);
  if (within === '<' ? /^[^\s<>"'=/&]*$/.test(text) : !/--|^-?>|-$/.test(text)) return text;
  throw new MisfitError(
    piece,
    `would change the XML ${within === '<' ? 'tag' : 'comment'} that it stands in. ${verbatimAdvice(piece)}`,
  );
}

function entityOf(character: string): string {
  return `&${ENTITIES[character] ?? `#${character.charCodeAt(0)}`};`;
}
