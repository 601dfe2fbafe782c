import * as vscode from 'vscode';
import { assertionFor } from '../../checks/assertion-for';
import { InputError } from '../../errors';
import type { ToHost } from '../../panel/messages';
import { formatJsonPath } from '../../query/format-path';
import type { Attempt } from '../../run/events';
import type { Documents } from '../documents';
import type { BodyPresenter } from './body-presenter';
import { confirmBriefly } from './confirm-briefly';
import { assertionEdit, captureEdit } from './request-edits';
import { editRequest } from './request-file';

/** Well below the length at which a literal is no longer described. */
const LONGEST_ASSERTED = 5000;

class UnwritableValueError extends InputError {
  override readonly name = 'UnwritableValueError';
}

export async function copy(text: string): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  confirmBriefly('Copied');
}

/** Copies, captures or asserts the JSON value on a row. */
export async function actOnValue(
  documents: Documents,
  { source, secrets }: Attempt,
  presenter: BodyPresenter,
  { view, row, action }: ToHost & { type: 'value' },
): Promise<void> {
  const valueText = (): Promise<string> => presenter.rowView(view).ask({ name: 'valueText', args: [row] });
  if (action === 'copyValue') return copy(await valueText());
  const { path, literal } = await presenter.describe(view, row);
  if (!path) throw new UnwritableValueError('This value has no path in the body.');
  if (action === 'copyPath') return copy(formatJsonPath(path));
  if (action === 'capture') return editRequest(documents, source, (text, request) => captureEdit(text, request, path));

  const json = literal ?? (await valueText());
  if (json.length > LONGEST_ASSERTED) {
    throw new UnwritableValueError('This value is too long for an assertion. Select a smaller part of it.');
  }
  if (secrets.isIn(json))
    throw new UnwritableValueError('This value holds a secret, so it is not written to the file.');
  const line = assertionFor(formatJsonPath(path), json);
  return editRequest(documents, source, (text, request) => assertionEdit(text, request, line));
}
