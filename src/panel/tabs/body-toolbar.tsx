import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { countOf } from '../../units';
import { isBinary } from '../../view/body-kind';
import type { TypeNotation } from '../../view/protocol';
import { DELIMITERS, type Delimiter } from '../../view/table/cells';
import { Icon, IconButton } from '../controls/icon';
import { MenuButton } from '../controls/menu-button';
import { useHost } from '../host';
import type { BodyMode, BodyState } from '../body-state';
import type { Preferences } from '../messages';
import type { RowsModel } from '../rows/rows-model';

const MODE_LABELS: Record<BodyMode, string> = {
  formatted: 'Formatted',
  table: 'Table',
  raw: 'Raw',
  preview: 'Preview',
  hex: 'Hex',
};
const DELIMITER_LABELS: Record<Delimiter, string> = { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar' };
const TYPING_PAUSE_MS = 300;

interface FilterTexts {
  readonly label: string;
  readonly example: string;
}

const FILTERS: Partial<Record<BodyState['kind'], FilterTexts>> = {
  json: { label: 'JSONPath filter', example: '$.items[*].id' },
  xml: { label: 'XPath filter', example: '//item/@id' },
  svg: { label: 'XPath filter', example: '//path/@d' },
};

interface BodyToolbarProps {
  body: BodyState;
  model: RowsModel | undefined;
  preferences: Preferences;
  onFind: () => void;
}

export function BodyToolbar({ body, model, preferences, onFind }: BodyToolbarProps): JSX.Element {
  const host = useHost();
  const layout = model?.status.layout;
  const isText = layout !== undefined && layout !== 'hex' && layout !== 'table';
  const hasCharset = body.mode !== 'hex' && body.kind !== 'socket' && !(body.mode === 'preview' && isBinary(body.kind));
  const filterTexts = FILTERS[body.kind];
  return (
    <div class="body-toolbar">
      <div class="modes" role="group" aria-label="View">
        {body.modes.length > 1 &&
          body.modes.map((mode) => (
            <button
              key={mode}
              aria-pressed={mode === body.mode}
              onClick={() => host.post({ type: 'choose', choice: { mode } })}
            >
              {MODE_LABELS[mode]}
            </button>
          ))}
      </div>
      {filterTexts && body.mode === 'formatted' && (layout !== 'text' || body.filter) && (
        <Filter filter={body.filter} texts={filterTexts} />
      )}
      <div class="toolbar">
        {body.delimiter && <DelimiterButton delimiter={body.delimiter} />}
        {hasCharset && (
          <button
            class="text-button"
            title="Show in another charset"
            onClick={() => host.post({ type: 'pickEncoding' })}
          >
            {body.encoding.toUpperCase()}
          </button>
        )}
        {layout?.startsWith('json') && (
          <IconButton
            icon="symbol-key"
            label="Show \u escapes as characters"
            isOn={preferences.readableEscapes}
            onClick={() => host.post({ type: 'toggle', preference: 'readableEscapes' })}
          />
        )}
        {isText && (
          <IconButton
            icon="word-wrap"
            label="Wrap lines"
            isOn={preferences.wrap}
            onClick={() => host.post({ type: 'toggle', preference: 'wrap' })}
          />
        )}
        {isText && layout !== 'text' && (
          <IconButton icon="collapse-all" label="Fold or unfold all" onClick={() => void model?.toggleAllFolds()} />
        )}
        {layout === 'json' && <CopyTypeButton />}
        {model && <IconButton icon="copy" label="Copy all" onClick={() => model.copyAll()} />}
        {model && <IconButton icon="search" label="Find in body" onClick={onFind} />}
      </div>
    </div>
  );
}

function DelimiterButton({ delimiter: current }: { delimiter: Delimiter }): JSX.Element {
  const host = useHost();
  const items = DELIMITERS.map((delimiter) => ({
    label: DELIMITER_LABELS[delimiter],
    run: () => host.post({ type: 'choose', choice: { delimiter } }),
  }));
  return (
    <MenuButton class="text-button" label={`Delimiter: ${DELIMITER_LABELS[current]}`} items={items}>
      {DELIMITER_LABELS[current]}
    </MenuButton>
  );
}

function CopyTypeButton(): JSX.Element {
  const host = useHost();
  const copy = (notation: TypeNotation): void =>
    host.post({ type: 'bodyAction', action: { name: 'copyType', notation } });
  const items = [
    { label: 'Copy as TypeScript types', run: () => copy('typescript') },
    { label: 'Copy as JSON Schema', run: () => copy('json-schema') },
  ];
  return (
    <MenuButton class="icon-button" label="Copy as type" items={items}>
      <Icon name="symbol-interface" />
    </MenuButton>
  );
}

function Filter({ filter, texts }: { filter: BodyState['filter']; texts: FilterTexts }): JSX.Element {
  const host = useHost();
  const applied = filter?.path ?? '';
  const [text, setText] = useState(applied);
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<number>();
  useEffect(() => {
    if (!document.hasFocus() || document.activeElement !== input.current) setText(applied);
  }, [applied]);
  useEffect(() => () => clearTimeout(timer.current), []);

  const apply = (path: string, delay: number): void => {
    setText(path);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => host.post({ type: 'choose', choice: { filter: path.trim() } }), delay);
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === 'Enter' || key === 'Escape') apply(key === 'Enter' ? text : '', 0);
  };
  return (
    <div class="input filter">
      <Icon name={filter && filter.count === undefined && !filter.error ? 'loading' : 'filter'} />
      <input
        ref={input}
        aria-label={texts.label}
        aria-invalid={filter?.error !== undefined}
        placeholder={`Filter, such as ${texts.example}`}
        spellcheck={false}
        value={text}
        onInput={(event) => apply(event.currentTarget.value, TYPING_PAUSE_MS)}
        onKeyDown={onKeyDown}
      />
      {filter?.count !== undefined && <span class="quiet">{countOf(filter.count, 'match', 'matches')}</span>}
      {text && <IconButton icon="close" label="Clear filter" onClick={() => apply('', 0)} />}
    </div>
  );
}
