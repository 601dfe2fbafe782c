import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { JsonValue } from '../../view/rows';
import { formatJsonPath } from '../../query/format-path';
import { ActionButtons, linkActions, type Action } from '../controls/actions';
import { FieldTable } from '../controls/field-table';
import { readJwt } from './jwt';
import { linkAtCursor } from './row-links';
import type { RowsModel } from './rows-model';

interface ValueActions {
  readonly value: JsonValue | undefined;
  /** Its JSONPath or XPath; where values have none, the link at the cursor. */
  readonly label: string | undefined;
  readonly actions: readonly Action[];
}

/** The value and the link at the cursor, and what can be done with them. */
export function useValueActions(model: RowsModel): ValueActions {
  const [described, setDescribed] = useState<{ model: RowsModel; value: JsonValue }>();
  const { hasValues, host, cursor } = model;
  const row = cursor?.row;
  // Only a row of XML has several values: its element and its attributes.
  const column = model.status.layout === 'xml' ? (cursor?.column ?? 0) : 0;
  useEffect(() => {
    if (!hasValues || row === undefined) return;
    host.ask('describe', model.view, row, column).then(
      (value) => setDescribed({ model, value }),
      () => setDescribed(undefined),
    );
  }, [model, row, column]);

  const value = described?.model === model ? described.value : undefined;
  const path = value?.xpath ?? (value?.path && formatJsonPath(value.path));
  const disabled = path === undefined;
  const ofValue = [
    { icon: 'copy', label: 'Copy value', disabled: !value, run: () => model.act('copyValue') },
    { icon: 'list-tree', label: 'Copy path', disabled, run: () => model.act('copyPath') },
    { icon: 'symbol-variable', label: 'Capture as variable', disabled, run: () => model.act('capture') },
    { icon: 'beaker', label: 'Assert this value', disabled, run: () => model.act('assert') },
  ];
  const link = linkAtCursor(model)?.target;
  const ofLink = link === undefined ? [] : linkActions(host, link);
  return hasValues ? { value, label: path, actions: [...ofLink, ...ofValue] } : { value, label: link, actions: ofLink };
}

export function ValueBar({ value, label, actions }: ValueActions): JSX.Element {
  const jwt = readJwt(value?.literal ?? '', Date.now());
  return (
    <>
      {jwt && (
        <section class="jwt" aria-label="JWT claims" tabIndex={0}>
          <h2>
            <span class={jwt.hasExpired ? 'error' : 'good'}>{jwt.expiry}</span>{' '}
            <small>JWT, {jwt.algorithm}, signature not checked</small>
          </h2>
          <FieldTable label="Claims" fields={jwt.claims} />
        </section>
      )}
      <div class="value-bar" role="group" aria-label="Selected value">
        {label !== undefined ? (
          <code>{label}</code>
        ) : (
          <span class="quiet">{value ? '' : 'Select a value to copy, capture or assert it.'}</span>
        )}
        <div class="toolbar">
          <ActionButtons actions={actions} />
        </div>
      </div>
    </>
  );
}
