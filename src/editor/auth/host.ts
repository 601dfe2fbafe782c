import type * as vscode from 'vscode';
import type { Host } from '../../run/host';
import { keychainOf } from './keychain';
import { NamedSecrets } from './named-secrets';
import { editorSignIn } from './sign-in';

export function createAuthHost(context: vscode.ExtensionContext): Pick<Host, 'tokenStore' | 'signIn' | 'namedSecret'> {
  const secrets = new NamedSecrets(context);
  return {
    tokenStore: keychainOf(context),
    signIn: editorSignIn,
    namedSecret: (name, environment, signal) => secrets.get(name, environment, signal),
  };
}
