import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { JsonValue } from '../../view/rows';
import { formatJsonPath } from '../../query/format-path';
import { FieldTable } from '../controls/field-table';
import { IconButton } from '../controls/icon';
import type { MenuItem } from '../controls/menu';
import { readJwt } from './jwt';
import type { RowsModel } from './rows-model';

interface ValueActions {
  readonly value: JsonValue | undefined;
  readonly actions: readonly (MenuItem & { readonly icon: string })[];
}

/** The JSON value at the cursor, and what can be done with it. */
export function useValueActions(model: RowsModel): ValueActions {
  const [described, setDescribed] = useState<{ model: RowsModel; value: JsonValue }>();
  const isJson = model.status.layout === 'json';
  const row = model.cursor?.row;
  useEffect(() => {
    if (!isJson || row === undefined) return;
    model.host.ask('describe', model.view, row).then(
      (value) => setDescribed({ model, value }),
      () => setDescribed(undefined),
    );
  }, [model, row]);

  const value = described?.model === model ? described.value : undefined;
  const disabled = !value?.path;
  const actions = [
    { icon: 'copy', label: 'Copy value', disabled: !value, run: () => model.act('copyValue') },
    { icon: 'list-tree', label: 'Copy path', disabled, run: () => model.act('copyPath') },
    { icon: 'symbol-variable', label: 'Capture as variable', disabled, run: () => model.act('capture') },
    { icon: 'beaker', label: 'Assert this value', disabled, run: () => model.act('assert') },
  ];
  return { value, actions: isJson ? actions : [] };
}

export function ValueBar({ value, actions }: ValueActions): JSX.Element {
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
      <footer class="value-bar" role="group" aria-label="Selected value">
        {value?.path ? (
          <code>{formatJsonPath(value.path)}</code>
        ) : (
          <span class="quiet">{value ? '' : 'Select a value to copy, capture or assert it.'}</span>
        )}
        <div class="toolbar">
          {actions.map(({ icon, label, disabled, run }) => (
            <IconButton key={label} icon={icon} label={label} disabled={disabled} onClick={run} />
          ))}
        </div>
      </footer>
    </>
  );
}
