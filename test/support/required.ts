/** Debian's packages are for its own Python, whichever comes first on the PATH. */
export const PYTHON = '/usr/bin/python3';

/** Skips the suite if `probe` throws, except in CI, where nothing may go untested. */
export function requirePrograms(suite: Mocha.Context, packages: string, probe: () => unknown): void {
  try {
    probe();
  } catch (cause) {
    const advice = `"${suite.test?.parent?.title}" needs ${packages}. On Debian: apt-get install ${packages}`;
    if (process.env.CI) throw new Error(advice, { cause });
    console.log(`\nSkipped: ${advice}`);
    suite.skip();
  }
}
