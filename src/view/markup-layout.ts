import { APOSTROPHE, CARRIAGE_RETURN, EQUALS, GREATER_THAN, LESS_THAN, LINE_FEED, QUOTE, SLASH, SPACE } from './ascii';
import {
  CLOSES,
  CONTINUES,
  copyBytes,
  INSIDE_SHIFT,
  mayCutBefore,
  ROW_BYTES,
  type Layout,
  type Output,
  type RowScanner,
  type RowTable,
} from './layout';
import { OpenElements } from './open-elements';
import { Inside } from './rows';

const LONGEST_OPENER = 40;
const NAME_START = /^<\/?[a-z_:\x80-\xff]/;

/** Stretches that are not markup: what opens each, what ends it, and how it is coloured. */
const SECTIONS = new Map([
  ['<!--', { end: '-->', inside: Inside.comment }],
  ['<![cdata[', { end: ']]>', inside: Inside.raw }],
]);

/**
 * A row for each tag, indented by depth; an element that holds only a line of text stays on one row. Never fails:
 * what is not well formed is text.
 */
class MarkupScanner implements RowScanner {
  private inside: number = Inside.nothing;
  /** In lower case, the `<` and what has followed it, until it is known what it opens. */
  private opener = '';
  /** The name of the start tag that is being read. */
  private startTag: string | undefined;
  private sectionEnd = '';
  /** How many characters of `sectionEnd` have just gone by. */
  private matched = 0;
  /** The last byte in a tag that was not blank. */
  private previous = 0;
  private needsRow = true;
  private afterLineEnd = false;
  /** The row ends with a start tag, and perhaps text, so the end tag can join it. */
  private mayClose = false;
  private rowDepth = 0;
  /** Within `scan`, where the row is due to be cut; between calls, counted from the next byte. */
  private cutAt = 0;

  constructor(private elements: OpenElements) {}

  scan(bytes: Uint8Array, from: number, to: number, rows: RowTable): void {
    this.cutAt += from;
    for (let at = from; at < to; at++) {
      const byte = bytes[at]!;
      if (this.opener !== '' && this.readOpener(byte, at, rows)) continue;
      if (byte === LESS_THAN && (this.inside === Inside.nothing || this.isInRawElement)) this.opener = '<';
      else this.readContent(byte, at, rows);
    }
    this.cutAt = Math.max(this.cutAt - to, -ROW_BYTES);
  }

  copy(): RowScanner {
    return Object.assign(new MarkupScanner(this.elements), this);
  }

  private get isInRawElement(): boolean {
    return this.inside === Inside.raw && this.sectionEnd === '';
  }

  /** Returns whether the byte belongs to the opener. */
  private readOpener(byte: number, at: number, rows: RowTable): boolean {
    const endsName = byte <= SPACE || byte === GREATER_THAN || byte === LESS_THAN || byte === QUOTE;
    if (endsName || (byte === SLASH && this.opener !== '<') || this.opener.length >= LONGEST_OPENER) {
      this.beginTag(this.opener, at - this.opener.length, rows);
      this.opener = '';
      return false;
    }
    this.opener += String.fromCharCode(byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte);
    const section = this.inside === Inside.nothing && this.opener[1] === '!' && SECTIONS.get(this.opener);
    if (section) {
      const start = at + 1 - this.opener.length;
      if (section.inside === Inside.comment) this.startRow(start, this.elements.depth, 0, rows);
      else this.placeText(LESS_THAN, start, rows);
      Object.assign(this, { inside: section.inside, sectionEnd: section.end, opener: '' });
    }
    return true;
  }

  private beginTag(opener: string, start: number, rows: RowTable): void {
    const isTag = NAME_START.test(opener) || opener[1] === '!' || opener[1] === '?';
    if (this.isInRawElement ? opener !== `</${this.elements.rawTextName}` : !isTag) {
      this.placeText(LESS_THAN, start, rows);
      return;
    }
    const before = this.elements;
    this.inside = Inside.nothing;
    this.startTag = undefined;
    if (opener[1] === '/') {
      this.elements = before.closing(opener.slice(2));
      const levels = before.depth - this.elements.depth;
      if (levels === 1 && this.mayClose && !this.needsRow) this.placeText(LESS_THAN, start, rows);
      else this.startRow(start, this.elements.depth, levels > 0 ? CLOSES : 0, rows);
    } else {
      if (NAME_START.test(opener)) this.startTag = opener.slice(1);
      this.elements = before.before(opener.slice(1));
      this.startRow(start, this.elements.depth, 0, rows);
    }
    this.inside = Inside.tag;
    this.previous = 0;
  }

  private readContent(byte: number, at: number, rows: RowTable): void {
    this.placeText(byte, at, rows);
    if (this.sectionEnd !== '') this.readSection(byte);
    else if (this.inside === Inside.tag) this.readTag(byte);
    else if (this.inside === Inside.doubleQuotes && byte === QUOTE) this.inside = Inside.tag;
    else if (this.inside === Inside.singleQuotes && byte === APOSTROPHE) this.inside = Inside.tag;
  }

  private readSection(byte: number): void {
    // Both endings are one character twice and then `>`.
    if (byte === this.sectionEnd.charCodeAt(0)) this.matched = Math.min(this.matched + 1, 2);
    else if (byte !== GREATER_THAN || this.matched < 2) this.matched = 0;
    else {
      this.needsRow = this.inside === Inside.comment;
      Object.assign(this, { inside: Inside.nothing, sectionEnd: '', matched: 0 });
    }
  }

  private readTag(byte: number): void {
    if (byte === GREATER_THAN) this.endTag();
    else if (byte === QUOTE && this.previous === EQUALS) this.inside = Inside.doubleQuotes;
    else if (byte === APOSTROPHE && this.previous === EQUALS) this.inside = Inside.singleQuotes;
    if (byte > SPACE) this.previous = byte;
  }

  private endTag(): void {
    const before = this.elements;
    if (this.startTag !== undefined && this.previous !== SLASH) this.elements = before.opening(this.startTag);
    const opened = this.elements !== before;
    this.mayClose = opened && this.rowDepth === before.depth;
    this.needsRow = !opened;
    this.inside = this.elements.rawTextName === undefined ? Inside.nothing : Inside.raw;
  }

  /** Starts a row at this byte if one is due. Only raw text keeps its own indentation. */
  private placeText(byte: number, at: number, rows: RowTable): void {
    if (byte === LINE_FEED || byte === CARRIAGE_RETURN) {
      this.needsRow = true;
      this.afterLineEnd = true;
      return;
    }
    if (this.needsRow) {
      if (byte <= SPACE && !(this.inside === Inside.raw && this.afterLineEnd)) return;
      const isInTag = this.inside >= Inside.tag && this.inside <= Inside.singleQuotes;
      this.startRow(at, this.elements.depth + (isInTag ? 1 : 0), 0, rows);
    } else if (at >= this.cutAt && mayCutBefore(byte, at - this.cutAt)) {
      rows.add(at, this.rowDepth, CONTINUES | (this.inside << INSIDE_SHIFT));
      this.cutAt = at + ROW_BYTES;
    }
  }

  private startRow(at: number, depth: number, flags: number, rows: RowTable): void {
    rows.add(at, depth, flags | (this.inside << INSIDE_SHIFT));
    this.rowDepth = depth;
    this.cutAt = at + ROW_BYTES;
    this.needsRow = false;
    this.afterLineEnd = false;
    this.mayClose = false;
  }
}

/** Leaves out the line end, and the blanks that follow it. */
function print(bytes: Uint8Array, start: number, end: number, _flags: number, output: Output): void {
  let last = start;
  while (last < end && bytes[last] !== LINE_FEED && bytes[last] !== CARRIAGE_RETURN) last++;
  copyBytes(bytes, start, last, output);
}

export const xmlLayout: Layout = {
  scanner: () => new MarkupScanner(OpenElements.none(false)),
  print,
  keepsWords: true,
};
export const htmlLayout: Layout = { ...xmlLayout, scanner: () => new MarkupScanner(OpenElements.none(true)) };
