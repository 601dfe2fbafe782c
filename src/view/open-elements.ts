const namesOf = (list: string): Set<string> => new Set(list.split(' '));

const VOID = namesOf('area base br col embed hr img input link meta param source track wbr');
const RAW_TEXT = namesOf('script style textarea');
const ENDS_PARAGRAPH = 'p div ul ol dl table form pre hr h1 h2 h3 h4 h5 h6 section article header footer nav main';

/** For an element whose end tag is optional, the start tags that end it. */
const ENDED_BY = new Map([
  ['p', namesOf(`${ENDS_PARAGRAPH} li`)],
  ['li', namesOf('li')],
  ['dt', namesOf('dt dd')],
  ['dd', namesOf('dt dd')],
  ['option', namesOf('option optgroup')],
  ['td', namesOf('td th tr tbody tfoot')],
  ['th', namesOf('td th tr tbody tfoot')],
  ['tr', namesOf('tr tbody tfoot')],
  ['thead', namesOf('tbody tfoot')],
  ['head', namesOf('body')],
]);

/** HTML needs names to match its tags. Deeper than this they are only counted, as all of XML's are. */
const NAMED_LEVELS = 48;

/** The elements that are open at some point of a document. Immutable, so that keeping one costs nothing. */
export class OpenElements {
  private constructor(
    private readonly isHtml: boolean,
    readonly depth: number,
    private readonly name?: string,
    /** The nearest enclosing level that has a name, or the root. */
    private readonly outer?: OpenElements,
  ) {}

  static none(isHtml: boolean): OpenElements {
    return new OpenElements(isHtml, 0);
  }

  /** The name of the innermost element, if its content is not markup. */
  get rawTextName(): string | undefined {
    return this.name !== undefined && RAW_TEXT.has(this.name) ? this.name : undefined;
  }

  /** Without the elements that a start tag of this name ends by itself. */
  before(name: string): OpenElements {
    return this.outer && ENDED_BY.get(this.name ?? '')?.has(name) ? this.outer.before(name) : this;
  }

  opening(name: string): OpenElements {
    if (this.isHtml && VOID.has(name)) return this;
    if (this.isHtml && this.depth < NAMED_LEVELS) return new OpenElements(true, this.depth + 1, name, this);
    return new OpenElements(this.isHtml, this.depth + 1, undefined, this.isCounted ? this.outer : this);
  }

  /** An end tag that matches nothing changes nothing. */
  closing(name: string): OpenElements {
    if (!this.outer) return this;
    if (this.isCounted && this.depth - 1 > this.outer.depth) {
      return new OpenElements(this.isHtml, this.depth - 1, undefined, this.outer);
    }
    if (this.isCounted || this.name === name) return this.outer;
    const closed = this.outer.closing(name);
    return closed === this.outer ? this : closed;
  }

  private get isCounted(): boolean {
    return this.name === undefined && this.depth > 0;
  }
}
