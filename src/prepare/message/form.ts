import { scanTemplate } from '../../syntax/placeholders';
import { isCommentText, slice } from '../../syntax/source-line';
import type { Token } from '../../syntax/tree';
import { encodeComponent, encodeIllegal } from '../encoding';
import type { FormEncoding } from '../settings';
import { textOf } from '../variables/pieces';
import type { Scope } from '../variables/scope';

/** JetBrains' `%+`, `%=`, `%%` and `%&`. The last is a plain percent sign where the next pair follows: `off=5%&a=1`. */
const JETBRAINS_ESCAPE = /%([+=%]|&(?!\s*$|\s*[\w.[\]-]+\s*=))/g;

/** Joins the lines of a form. Only the spaces that the user wrote around `=` and `&` are layout; a value keeps its own. */
export async function formText(
  lines: readonly Token[],
  scope: Scope,
  substitutes: boolean,
  encoding: FormEncoding,
): Promise<string> {
  const layout = new FormLayout(encoding === 'automatic');
  for (const line of lines.map((token) => slice(token, 0))) {
    if (line.text === '' || isCommentText(line.text)) continue;
    layout.startLine(line.text);
    for (const part of substitutes ? scanTemplate(line) : [line.text]) {
      if (typeof part === 'string') layout.addWritten(part);
      else layout.addValue(textOf(await scope.expand(slice(line, part.start - line.start, part.end - line.start))));
    }
  }
  if (encoding === 'never') return layout.text;
  if (encoding === 'automatic') return encodeIllegal(layout.text);
  const encodePair = (pair: string): string => pair.split(/=(.*)/s, 2).map(encodeComponent).join('=');
  return layout.text.split('&').map(encodePair).join('&');
}

class FormLayout {
  private readonly parts: string[] = [];
  private inValue = false;
  private endsWithSeparator = true;

  constructor(private readonly readsEscapes: boolean) {}

  get text(): string {
    return this.parts.join('');
  }

  /** A line break that no `&` stands beside is part of the value. */
  startLine(text: string): void {
    if (!this.endsWithSeparator && !text.startsWith('&')) this.parts.push('\n');
  }

  addValue(text: string): void {
    this.parts.push(text);
    this.endsWithSeparator = false;
  }

  addWritten(written: string): void {
    const text = this.readsEscapes
      ? written.replace(JETBRAINS_ESCAPE, (_, character: string) => encodeComponent(character))
      : written;
    const pieces = text.split(/([&=])/);
    for (const [index, piece] of pieces.entries()) {
      if (this.isSeparator(piece) && index % 2 === 1) {
        this.parts.push(piece);
        this.inValue = piece === '=';
        this.endsWithSeparator = true;
        continue;
      }
      const started = this.endsWithSeparator ? piece.trimStart() : piece;
      const kept = this.isSeparator(pieces[index + 1]) ? started.trimEnd() : started;
      if (kept !== '') this.addValue(kept);
    }
  }

  private isSeparator(piece: string | undefined): boolean {
    return piece === '&' || (piece === '=' && !this.inValue);
  }
}
