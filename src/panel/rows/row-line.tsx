import { Component, type ComponentChild, type JSX } from 'preact';
import type { BodyKind } from '../../view/body-kind';
import { formatClockTime } from '../../view/clock-time';
import { indentOf, type Fold, type LayoutName } from '../../view/rows';
import type { TimedRow } from '../body-state';
import { coloursOf, marksOf, type Mark } from './colours';
import { looksLikeJwt } from './jwt';

interface RowLineProps {
  number: number;
  /** Absent until it is loaded. */
  row: TimedRow | undefined;
  layout: LayoutName;
  kind: BodyKind;
  fold: Fold | undefined;
  highlight?: RegExp;
  matches?: readonly Mark[];
  links?: readonly Mark[];
  /** The columns that are selected; the end lies past the text if the selection goes on. */
  selectedFrom: number;
  selectedTo: number;
  cursor: number | undefined;
}

// eslint-disable-next-line no-control-regex
const INVISIBLE = /[\0-\x08\x0a-\x1f\x7f\u2028-\u202e\u2066-\u2069]/g;

export class RowLine extends Component<RowLineProps> {
  override shouldComponentUpdate(next: RowLineProps): boolean {
    return (Object.keys(next) as (keyof RowLineProps)[]).some((name) => next[name] !== this.props[name]);
  }

  render(): JSX.Element {
    const { number, row, layout, fold, cursor, selectedFrom, selectedTo } = this.props;
    const selectsLineEnd = row && selectedTo > row.text.length && selectedFrom < selectedTo;
    return (
      <div
        id={`row-${number}`}
        class={cursor === undefined ? 'row' : 'row current'}
        data-row={number}
        role="treeitem"
        aria-label={row?.text.trim() ? undefined : row ? 'Blank' : 'Loading'}
        aria-level={(row?.depth ?? 0) + 1}
        aria-expanded={row?.opens ? !fold : undefined}
      >
        <span class="gutter" aria-hidden="true" data-label={row && labelOf(row, layout)}>
          {row?.opens && <span class={`fold-toggle codicon codicon-chevron-${fold ? 'right' : 'down'}`} />}
        </span>
        {row?.time !== undefined && (
          <span class="time" data-label={row.text && !row.continues ? formatClockTime(row.time) : ''} />
        )}
        <span class="indent" style={{ width: `${indentOf(row?.depth ?? 0)}ch` }} />
        <span class="line">
          <span class={selectsLineEnd ? 'text selects-line-end' : 'text'}>{row && piecesOf(row, this.props)}</span>
          {fold && <FoldSummary fold={fold} isObject={row?.text.endsWith('{') === true} />}
          {layout === 'json' && row && looksLikeJwt(row.text) && <span class="chip" data-label="JWT" />}
        </span>
      </div>
    );
  }
}

function labelOf(row: TimedRow, layout: LayoutName): string {
  if (layout === 'hex') return row.offset.toString(16).padStart(8, '0');
  return row.continues ? '↪' : String(row.line);
}

function FoldSummary({ fold, isObject }: { fold: Fold; isObject: boolean }): JSX.Element {
  return (
    <>
      <span class="chip fold-toggle">{`${fold.items.toLocaleString('en')} ${isObject ? 'key' : 'item'}${fold.items === 1 ? '' : 's'}`}</span>
      {fold.closer}
    </>
  );
}

/** Splits the text wherever a colour, a match, the selection or the cursor begins or ends. */
function piecesOf(row: TimedRow, props: RowLineProps): ComponentChild[] {
  const { layout, kind, highlight, matches = [], links = [], selectedFrom, selectedTo } = props;
  const text = withVisibleControls(row.text);
  const cursor = props.cursor === undefined ? -1 : Math.min(props.cursor, text.length);
  const layers: Mark[][] = [
    coloursOf(row, layout, kind),
    highlight ? marksOf(row.text, highlight) : [...matches],
    [...links],
    [{ start: selectedFrom, end: selectedTo, name: 'selected' }],
  ];
  const pieces: ComponentChild[] = [];
  for (let start = 0; start <= text.length;) {
    if (start === cursor) pieces.push(<span class="caret" />);
    if (start === text.length) break;
    let end = cursor > start ? cursor : text.length;
    const names: string[] = [];
    for (const layer of layers) {
      while (layer[0] && layer[0].end <= start) layer.shift();
      const [mark] = layer;
      if (mark && mark.start <= start) names.push(mark.name);
      if (mark) end = Math.min(end, mark.start <= start ? mark.end : mark.start);
    }
    pieces.push(<span class={names.join(' ')}>{text.slice(start, end)}</span>);
    start = end;
  }
  return pieces;
}

export function withVisibleControls(text: string): string {
  return text.replace(INVISIBLE, pictureOf);
}

/** One visible character for one that would be hidden, or would reorder the text around it. */
function pictureOf(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x20 ? String.fromCharCode(0x2400 + code) : code === 0x7f ? '␡' : '⯑';
}
