import { textOfJson, type EnvironmentEntry } from '../environment/entries';
import { placeInJson } from '../placement/json';
import { isData, originOf, textOf, type Expansion, type Origin, type Piece } from './pieces';

/** What a name stands for. Its placeholders, if it had any, are filled in. */
export interface GivenValue {
  readonly json: string;
  /** The least trusted origin of any part of it. */
  readonly origin: Origin;
  /** The text of a string, where each part has to keep an origin of its own. */
  readonly pieces?: Expansion;
  /** From the list of a loop, and so never a loop itself. */
  readonly isItem?: boolean;
}

export interface Value extends GivenValue {
  /** It is part of this entry's JSON, and its placeholders are still to be filled in. */
  readonly entry?: EnvironmentEntry;
}

export function stringValue(pieces: Expansion): GivenValue {
  return { json: JSON.stringify(textOf(pieces)), origin: originOf(pieces), pieces };
}

export function piecesOf({ json, origin, pieces, isItem }: GivenValue): Expansion {
  const all = pieces ?? [{ text: textOfJson(json), origin }];
  return isItem ? all.map((piece) => ({ ...piece, shape: 'item' })) : all;
}

/** The matches of a path in a value, or in the JSON that a string holds; `undefined` if it has no members. */
export async function selectIn(value: Value, path: string): Promise<Value[] | undefined> {
  const { origin, isItem, entry } = value;
  if (!/^\s*[[{]/.test(textOfJson(value.json))) return undefined;
  const placed = value.pieces && placeInJson(value.pieces);
  const json = placed ? textOf(placed) : textOfJson(value.json);
  const { locateJson } = await import('../../query/json-path');
  const matches = await locateJson(json, path);
  if (!placed?.some((piece) => isData(piece) || piece.isSecret))
    return matches.map((match) => ({ json: match.json, origin, isItem, entry }));
  const bytes = new PieceBytes(placed);
  return matches.map(({ json, start, end }) => {
    // A computed match, such as a length, stands nowhere.
    if (start === end) return { json, origin, isItem };
    const parts = bytes.between(start, end);
    if (!json.startsWith('"')) return { json, origin: originOf(parts), isItem };
    const unescaped = bytes.between(start + 1, end - 1).map((part) => ({ ...part, text: unescape(part.text) }));
    const isExact = unescaped.length > 0 && textOf(unescaped) === textOfJson(json);
    return { json, origin: originOf(parts), pieces: isExact ? unescaped : undefined, isItem };
  });
}

/** An escape that is split between two pieces leaves them as they are, which the caller notices. */
function unescape(text: string): string {
  try {
    return textOfJson(`"${text}"`);
  } catch {
    return text;
  }
}

/** Finds the pieces that a range of UTF-8 bytes covers. */
class PieceBytes {
  private readonly spans: { piece: Piece; bytes: Buffer; start: number }[] = [];
  private first = 0;

  constructor(expansion: Expansion) {
    let start = 0;
    for (const piece of expansion) {
      const bytes = Buffer.from(piece.text);
      this.spans.push({ piece, bytes, start });
      start += bytes.length;
    }
  }

  between(from: number, to: number): Piece[] {
    const { spans } = this;
    // Matches mostly come in order, so the search goes on from the last.
    while (this.first > 0 && (spans[this.first]?.start ?? 0) >= from) this.first--;
    while ((spans[this.first + 1]?.start ?? Infinity) < from) this.first++;
    const parts: Piece[] = [];
    for (let index = this.first, span = spans[index]; span && span.start <= to; span = spans[++index]) {
      const text = span.bytes.toString('utf8', Math.max(from - span.start, 0), to - span.start);
      if (text !== '' || span.bytes.length === 0) parts.push({ ...span.piece, text });
    }
    return parts;
  }
}
