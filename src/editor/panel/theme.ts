import path from 'node:path';
import * as vscode from 'vscode';
import type { TokenColours } from '../../panel/body-state';
import { readTokenColours } from './token-colours';

interface Manifest {
  readonly contributes?: { readonly themes?: readonly { id?: string; label?: string; path: string }[] };
}

/** Empty for a theme that this extension host cannot see, as in a remote window. */
export async function coloursOfTheme(themeId: string): Promise<TokenColours> {
  for (const { extensionPath, packageJSON } of vscode.extensions.all) {
    const theme = (packageJSON as Manifest).contributes?.themes?.find(({ id, label }) => (id ?? label) === themeId);
    if (theme) return readTokenColours(path.join(extensionPath, theme.path));
  }
  return {};
}
