/** Follows the brackets of JSON line by line, to tell where a value is complete. Tolerates comments and placeholders. */
export class JsonBalance {
  private depth = 0;
  private isJson = true;

  /** Also true before the first line. */
  get isComplete(): boolean {
    return this.isJson && this.depth === 0;
  }

  get isOpen(): boolean {
    return this.isJson && this.depth > 0;
  }

  feed(line: string): void {
    for (let at = 0; at < line.length && this.isJson; at++) {
      const character = line.charAt(at);
      if (character === '{' || character === '[') this.depth++;
      else if (character === '}' || character === ']') this.isJson = --this.depth >= 0;
      else if (character === '/' && line.charAt(at + 1) === '/' && line.charAt(at - 1) !== ':') return;
      else if (this.depth === 0) this.isJson = /\s/.test(character);
      else if (character === '"') at = endOfString(line, at);
    }
  }
}

/** The index of the closing quote, or the text's length if there is none. */
export function endOfString(text: string, openingQuote: number): number {
  let at = openingQuote + 1;
  while (at < text.length && text.charAt(at) !== '"') at += text.charAt(at) === '\\' ? 2 : 1;
  return Math.min(at, text.length);
}
