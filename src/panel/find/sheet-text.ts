import type { TextMatch } from '../../view/search';

const BLOCKS = 'th, td, h2, p, pre, dt, dd, li, div';

/** The text of a tab as it is drawn: one text for each cell, heading or paragraph. */
export class SheetText {
  readonly texts: string[];
  private readonly blocks: Text[][] = [];

  constructor(sheet: HTMLElement) {
    const walker = document.createTreeWalker(sheet, NodeFilter.SHOW_TEXT);
    let block: Element | null | undefined;
    while (walker.nextNode()) {
      const node = walker.currentNode as Text;
      if (node.parentElement?.closest('.menu, .button')) continue;
      const own = node.parentElement?.closest(BLOCKS) ?? null;
      if (own === block) this.blocks.at(-1)?.push(node);
      else this.blocks.push([node]);
      block = own;
    }
    this.texts = this.blocks.map((nodes) => nodes.map(({ data }) => data).join(''));
  }

  rangeOf({ index, start, end }: TextMatch): Range {
    const range = new Range();
    let offset = 0;
    for (const node of this.blocks[index] ?? []) {
      if (offset <= start && start < offset + node.length) range.setStart(node, start - offset);
      if (offset < end && end <= offset + node.length) range.setEnd(node, end - offset);
      offset += node.length;
    }
    return range;
  }
}
