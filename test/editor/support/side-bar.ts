import { outlastDoubleClick } from './double-click';
import { eventually } from './eventually';
import type { Workbench } from './workbench';

/** The rows of one of Reqline's views. */
export function viewOf(code: Workbench, name: 'Requests' | 'History' | 'Environments') {
  const rows = () =>
    code.page
      .locator('.pane', { has: code.page.locator(`.pane-header[aria-label^="${name}"]`) })
      .locator('.monaco-list-row');
  const row = (text: string | RegExp) => rows().filter({ hasText: text }).first();
  return {
    rows,
    row,
    /** From the top; the list keeps its rows in the page in any order. */
    labels: () =>
      rows().evaluateAll((all) =>
        all
          .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
          .map((each) => each.querySelector('.label-name')?.textContent),
      ),
    /** Clicks until it has its effect, since VS Code drops a click on a row that it is redrawing. */
    open: (text: string | RegExp, effect: () => Promise<unknown>) =>
      eventually(async () => {
        await row(text).click({ timeout: 3000 });
        await effect();
      }),
    async inline(text: string | RegExp, action: string) {
      const button = row(text).getByRole('button', { name: action });
      await outlastDoubleClick();
      await eventually(async () => {
        await row(text).hover({ timeout: 3000 });
        await button.click({ trial: true, timeout: 3000 });
      });
      await button.click();
    },
    async inMenu(text: string | RegExp, action: string) {
      const item = code.page.getByRole('menuitem', { name: action }).first();
      // A row that is redrawn closes its menu.
      await eventually(async () => {
        if (!(await item.isVisible())) await row(text).click({ button: 'right', timeout: 3000 });
        await item.hover({ timeout: 3000 });
      });
      await code.page.keyboard.press('Enter');
    },
  };
}
