/** Kept by the editor in the system keychain, and by the command in memory. */
export interface SecretStore {
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string): Promise<void>;
  delete(key: string): Promise<void>;
}

/** How a host involves the user in an OAuth sign-in. Each method throws an InputError where nobody can take part. */
export interface SignInUi {
  /** Makes a loopback URL reachable from the user's browser, which in a remote window runs on another machine. */
  reachableUrl(loopbackUrl: string): Promise<string>;
  openBrowser(url: string): Promise<void>;
  /** Shows the code until `finished` aborts. Resolves once the user is on the way to the page. */
  showDeviceCode(prompt: { userCode: string; url: string }, finished: AbortSignal): Promise<void>;
  /** Asked before a sign-in with `"Acquire Automatically": false`. A host without it always signs in. */
  allowSignIn?(id: string): Promise<boolean>;
}
