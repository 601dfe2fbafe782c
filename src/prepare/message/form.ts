import { scanTemplate } from '../../syntax/placeholders';
import { isCommentText, slice } from '../../syntax/source-line';
import type { Token } from '../../syntax/tree';
import { encodeComponent, encodeIllegal } from '../encoding';
import { placeInFields } from '../placement/fields';
import { written, type Expansion, type Piece } from '../variables/pieces';
import { requireClosed } from '../variables/unclosed';
import type { BodyContext } from './body-context';

/** JetBrains' `%+`, `%=`, `%%` and `%&`. The last is a plain percent sign where the next pair follows: `off=5%&a=1`. */
const JETBRAINS_ESCAPE = /%([+=%]|&(?!\s*$|\s*[\w.[\]-]+\s*=))/g;

/** Joins the lines of a form. Only the spaces that the user wrote around `=` and `&` are layout; a value keeps its own. */
export async function formText(
  lines: readonly Token[],
  { scope, substitutes, formEncoding: encoding, warn }: BodyContext,
): Promise<string> {
  const layout = new FormLayout(encoding === 'automatic');
  for (const line of lines.map((token) => slice(token, 0))) {
    if (line.text === '' || isCommentText(line.text)) continue;
    layout.startLine(line.text);
    for (const part of substitutes ? scanTemplate(line) : [line.text]) {
      if (typeof part === 'string' && substitutes) requireClosed(part, scope.context);
      if (typeof part === 'string') layout.addWritten(part);
      else layout.addValue(await scope.expand(slice(line, part.start - line.start, part.end - line.start)));
    }
  }
  const text = placeInFields(layout.pieces, { encoding, isQuery: false, warn });
  return encoding === 'automatic' ? encodeIllegal(text) : text;
}

class FormLayout {
  readonly pieces: Piece[] = [];
  private inValue = false;
  private endsWithSeparator = true;

  constructor(private readonly readsEscapes: boolean) {}

  /** A line break that no `&` stands beside is part of the value. */
  startLine(text: string): void {
    if (!this.endsWithSeparator && !text.startsWith('&')) this.pieces.push(...written('\n'));
  }

  addValue(value: Expansion): void {
    for (const piece of value) this.pieces.push(piece);
    this.endsWithSeparator = false;
  }

  addWritten(source: string): void {
    const text = this.readsEscapes
      ? source.replace(JETBRAINS_ESCAPE, (_, character: string) => encodeComponent(character))
      : source;
    const pieces = text.split(/([&=])/);
    for (const [index, piece] of pieces.entries()) {
      if (this.isSeparator(piece) && index % 2 === 1) {
        this.pieces.push(...written(piece));
        this.inValue = piece === '=';
        this.endsWithSeparator = true;
        continue;
      }
      const started = this.endsWithSeparator ? piece.trimStart() : piece;
      const kept = this.isSeparator(pieces[index + 1]) ? started.trimEnd() : started;
      if (kept !== '') this.addValue(written(kept));
    }
  }

  private isSeparator(piece: string | undefined): boolean {
    return piece === '&' || (piece === '=' && !this.inValue);
  }
}
