type Within = 'value' | '"' | "'" | '//' | '/*';

const NEXT_MARK: Readonly<Record<Within, RegExp>> = {
  value: /["']|\/[/*]/g,
  '"': /\\[^]?|"/g,
  "'": /\\[^]?|'/g,
  '//': /\n/g,
  '/*': /\*\//g,
};

/** Follows JSON as it is written out, with the comments and single quotes that lenient servers take. */
export class JsonPosition {
  within: Within = 'value';
  /** A backslash in a string still waits for its character. */
  isAfterBackslash = false;

  pass(text: string): void {
    if (text === '') return;
    let at = this.isAfterBackslash ? 1 : 0;
    this.isAfterBackslash = false;
    for (;;) {
      const marks = NEXT_MARK[this.within];
      marks.lastIndex = at;
      const mark = marks.exec(text)?.[0];
      if (mark === undefined) return;
      at = marks.lastIndex;
      if (mark.startsWith('\\')) this.isAfterBackslash = mark.length === 1;
      else this.within = this.within === 'value' ? (mark as Within) : 'value';
    }
  }
}
