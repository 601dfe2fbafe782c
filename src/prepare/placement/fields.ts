import { encodeComponent, encodeIllegal } from '../encoding';
import type { FormEncoding } from '../settings';
import { isRawData, type Expansion, type Piece } from '../variables/pieces';
import { requireWholeCharacters, warningAbout, type Warn } from './misfit';

export interface FieldRules {
  readonly encoding: FormEncoding;
  /** In a query, a `#` would cut off all that follows. */
  readonly isQuery: boolean;
  readonly warn: Warn;
}

/** The `name=value&…` of a query or a form, with data as one value. What is merely illegal is left to the caller. */
export function placeInFields(expansion: Expansion, rules: FieldRules): string {
  let text = '';
  let isInValue = false;
  for (const [index, piece] of expansion.entries()) {
    const placed =
      rules.encoding === 'always'
        ? fullyEncoded(piece, isInValue, expansion, index)
        : isRawData(piece)
          ? placeData(piece, isInValue ? 'value' : namesField(expansion, index) ? 'name' : 'fields', rules)
          : placeTyped(piece, isInValue, rules);
    text += placed;
    isInValue = endsInValue(placed, isInValue);
  }
  return text;
}

/** Valid escapes stay, so that what a script has encoded is not encoded twice. */
export function encodeData(piece: Piece, reserved: RegExp): string {
  requireWholeCharacters(piece);
  return encodeIllegal(piece.text).replace(reserved, encodeComponent);
}

function placeData(piece: Piece, position: 'name' | 'value' | 'fields', { encoding, isQuery }: FieldRules): string {
  if (position === 'fields' || encoding === 'never') return isQuery ? piece.text.replaceAll('#', '%23') : piece.text;
  return encodeData(piece, position === 'name' ? /[&+#=]/g : /[&+#]/g);
}

function placeTyped(piece: Piece, isInValue: boolean, { encoding, isQuery, warn }: FieldRules): string {
  const { text, name, form, isSecret } = piece;
  if (name === undefined || form) return text;
  if (isSecret && isInValue && encoding !== 'never' && /[+&]/.test(text)) {
    const trouble = `holds a + or &, which a server reads as a space or as the next field. Write {{%${name}}} to send it as one value.`;
    warn(warningAbout(piece, trouble));
  }
  if (!isQuery || !text.includes('#')) return text;
  const cutsValue = (at: number): boolean => endsInValue(text.slice(0, at), isInValue);
  // One outside a value starts the fragment, so those after it no longer matter.
  return cutsValue(text.indexOf('#')) ? text.replaceAll('#', '%23') : text;
}

/** REST Client's strategy `always`: nothing but the separators keeps a meaning. */
function fullyEncoded(piece: Piece, isInValue: boolean, expansion: Expansion, index: number): string {
  if (piece.form) return piece.text;
  const isOneValue = piece.name !== undefined && (isInValue || (isRawData(piece) && namesField(expansion, index)));
  if (isOneValue) return encodeComponent(piece.text);
  const encodeField = (field: string, position: number): string =>
    position === 0 && isInValue ? encodeComponent(field) : field.split(/=(.*)/s, 2).map(encodeComponent).join('=');
  return piece.text.split('&').map(encodeField).join('&');
}

function endsInValue(text: string, startsInValue: boolean): boolean {
  const fieldStart = text.lastIndexOf('&');
  return text.includes('=', fieldStart + 1) || (fieldStart < 0 && startsInValue);
}

/** A written `=` follows, so the piece is part of a name and not a query of its own. */
function namesField(expansion: Expansion, index: number): boolean {
  for (let next = expansion[++index]; next; next = expansion[++index]) {
    const separator = isRawData(next) ? undefined : /[&=]/.exec(next.text)?.[0];
    if (separator) return separator === '=';
  }
  return false;
}
