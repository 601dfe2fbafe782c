import { hasCommandKey } from '../controls/command-key';
import { openRows, openSheet } from './focus';

/** Makes Select All take the open tab, and not the status line and the toolbars with it. */
export function confineSelectAll(): void {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'a' || !hasCommandKey(event) || event.shiftKey || event.altKey) return;
    if ((event.target as Element).matches('input, textarea') || !event.isTrusted) return;
    event.preventDefault();
    // Or VS Code would select the whole page after it.
    event.stopPropagation();
    selectTab();
  };
  document.addEventListener('keydown', onKeyDown);

  // From VS Code's menu it comes as a selection that starts at the body, with no button down.
  let isPressed = false;
  for (const type of ['pointerdown', 'pointerup', 'pointermove'] as const)
    document.addEventListener(type, ({ buttons }) => (isPressed = buttons !== 0), true);
  const onSelectStart = (event: Event): void => {
    if (isPressed || event.target !== document.body) return;
    event.preventDefault();
    selectTab();
  };
  document.addEventListener('selectstart', onSelectStart);
}

function selectTab(): void {
  const rows = openRows();
  if (rows) {
    getSelection()?.removeAllRanges();
    rows.focus();
    // Most rows are not drawn, so they keep their own selection.
    rows.dispatchEvent(new KeyboardEvent('keydown', { key: 'a', ctrlKey: true, metaKey: true }));
    return;
  }
  const content = openSheet() ?? document.querySelector('.body-tab:not([hidden]) .body-content, .banners:not(:empty)');
  if (content) getSelection()?.selectAllChildren(content);
}
