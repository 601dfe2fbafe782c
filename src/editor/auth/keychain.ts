import type * as vscode from 'vscode';
import type { SecretStore } from '../../auth/sign-in';

export function keychainOf(context: vscode.ExtensionContext): SecretStore {
  return {
    get: async (key) => context.secrets.get(key),
    set: async (key, value) => context.secrets.store(key, value),
    delete: async (key) => context.secrets.delete(key),
  };
}
