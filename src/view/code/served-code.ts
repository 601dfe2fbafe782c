import type { Row } from '../rows';
import { ServedView } from '../served-view';
import { Colouring } from './colouring';

/** A view of text whose rows carry their colours. */
export class ServedCode extends ServedView {
  private readonly colouring = new Colouring(this.body.index, this.options.language!);

  override rows(first: number, count: number): Row[] {
    const rows = super.rows(first, count);
    const runs = this.colouring.runsOf(first, rows.length);
    return rows.map((row, at) => ({ ...row, tokens: runs[at] }));
  }

  protected override step(): boolean {
    const hasMore = super.step();
    this.colouring.catchUp();
    return hasMore;
  }
}
