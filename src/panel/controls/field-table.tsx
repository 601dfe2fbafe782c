import type { JSX } from 'preact';
import type { Header } from '../../headers';
import { useHost } from '../host';
import { IconButton } from './icon';

/** Names and values, such as headers, each with a button that copies its value. */
export function FieldTable({ label, fields }: { label: string; fields: readonly Header[] }): JSX.Element {
  const host = useHost();
  return (
    <table class="fields" aria-label={label}>
      <tbody>
        {fields.map(({ name, value }, index) => (
          <tr key={index}>
            <th scope="row">{name}</th>
            <td>{value}</td>
            <td class="field-action">
              <IconButton
                icon="copy"
                label={`Copy ${name}`}
                onClick={() => host.post({ type: 'copyText', text: value })}
              />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
