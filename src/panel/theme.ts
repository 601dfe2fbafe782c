import type { Host } from './host';

/** VS Code gives a webview no token colours, so the host reads them from the theme, now and whenever it changes. */
export function followTheme(host: Host): void {
  const { body } = document;
  let applied: string | undefined;
  const apply = async (): Promise<void> => {
    const themeId = body.dataset.vscodeThemeId;
    if (themeId === undefined || themeId === applied) return;
    applied = themeId;
    const colours = await host.ask('tokenColours', themeId).catch(() => ({}));
    if (themeId !== applied) return;
    body.removeAttribute('style');
    for (const [name, colour] of Object.entries(colours)) body.style.setProperty(`--token-${name}`, colour);
  };
  new MutationObserver(() => void apply()).observe(body, { attributeFilter: ['data-vscode-theme-id'] });
  void apply();
}
