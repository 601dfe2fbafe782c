import { CancelledError } from '../../errors';
import type { ToHost } from '../../panel/messages';
import { formatJsonPath } from '../../query/format-path';
import type { BodyPresenter } from './body-presenter';
import { copy } from './clipboard';
import type { ExchangeState } from './exchange-state';
import type { PanelServices } from './panel-services';
import { assertionEdit, captureEdit, type Capture } from './request-edits';
import { editRequest } from './request-file';
import {
  headerSelection,
  jsonSelection,
  provenAssertion,
  provenCapture,
  UnwritableValueError,
  xmlSelection,
  type Selection,
} from './selections';

/** A line is not tried on larger JSON, which would hold up the click, nor on a part of a body. */
const LARGEST_TRIED = 10_000_000;

/** Copies, captures or asserts the value at a place in a body of JSON or XML. */
export async function actOnValue(
  services: PanelServices,
  state: ExchangeState,
  presenter: BodyPresenter,
  { view, row, column, action }: ToHost & { type: 'value' },
): Promise<void> {
  const { secrets } = state.attempt;
  const valueText = (): Promise<string> => presenter.valueText(view, row, column);
  if (action === 'copyValue') return copy(await valueText());
  const { path, xpath, literal } = await presenter.describe(view, row, column);
  if (xpath !== undefined) {
    const selection = xmlSelection(xpath, literal === undefined ? undefined : (JSON.parse(literal) as string), secrets);
    return action === 'copyPath' ? copy(xpath) : write(services, state, selection, action);
  }
  if (!path) throw new UnwritableValueError('This value has no path in the body.');
  if (action === 'copyPath') return copy(formatJsonPath(path));
  const selection = jsonSelection(path, literal ?? (action === 'assert' ? await valueText() : undefined), secrets);
  const body = state.response?.body;
  if (body?.state === 'whole' && body.size <= LARGEST_TRIED) return write(services, state, selection, action);
  return addToRequest(services, state, action === 'capture' ? selection : `?? ${selection.assertion()}`);
}

export async function actOnHeader(
  services: PanelServices,
  state: ExchangeState,
  { header, action }: ToHost & { type: 'header' },
): Promise<void> {
  await write(services, state, headerSelection(header, state.attempt.secrets), action);
}

async function write(
  services: PanelServices,
  state: ExchangeState,
  selection: Selection,
  action: 'capture' | 'assert',
): Promise<void> {
  const { request, response } = state;
  if (!request || !response) throw new CancelledError();
  const proven =
    action === 'capture' ? provenCapture(selection, request, response) : provenAssertion(selection, response);
  await addToRequest(services, state, await proven);
}

/** A text is the line of an assertion. */
function addToRequest(services: PanelServices, { attempt }: ExchangeState, added: Capture | string): Promise<void> {
  return editRequest(services, attempt.source, (text, request) =>
    typeof added === 'string' ? assertionEdit(text, request, added) : captureEdit(text, request, added),
  );
}
