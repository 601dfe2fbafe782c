import { Inside, type Place } from '../../view/rows';
import type { TimedRow } from '../body-state';
import { linksIn, type Escapes, type Link } from '../links';
import type { Mark } from './colours';
import type { RowsModel } from './rows-model';

const ESCAPES: Readonly<Record<string, Escapes>> = {
  ...{ json: 'json', ndjson: 'json', events: 'json', socket: 'json' },
  ...{ xml: 'markup', html: 'markup', svg: 'markup', csv: 'csv' },
};
/** The same array for as long as a row is the same, so that the row is not drawn again. */
const known = new WeakMap<TimedRow, { isCut: boolean; links: (Link & Mark)[] }>();

export function linksOn({ cache, status, kind }: RowsModel, number: number): readonly (Link & Mark)[] | undefined {
  const row = cache.get(number);
  if (!row || status.layout === 'hex') return undefined;
  const isCut = cache.get(number + 1)?.continues ?? number + 1 < status.rowCount;
  if (known.get(row)?.isCut !== isCut) {
    const escapes = row.inside === Inside.raw ? 'none' : (ESCAPES[kind] ?? 'none');
    known.set(row, { isCut, links: linksIn(row.text, escapes, isCut).map((link) => ({ ...link, name: 'url' })) });
  }
  return known.get(row)?.links;
}

export function linkAt(model: RowsModel, { row, column }: Place): Link | undefined {
  return linksOn(model, row)?.find(({ start, end }) => start <= column && column <= end);
}

/** The cursor need not be on a row's only link. */
export function linkAtCursor(model: RowsModel): Link | undefined {
  const links = model.cursor && linksOn(model, model.cursor.row);
  return links?.length === 1 ? links[0] : model.cursor && linkAt(model, model.cursor);
}
