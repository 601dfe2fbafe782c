// VS Code calls run() inside the extension host. scripts/suites/host.mjs compiles the tests and reads the report.
import fs from 'node:fs';
import { format } from 'node:util';
import Mocha from 'mocha';
import CountingReporter from '../../../scripts/suites/counting-reporter.cjs';

export async function run() {
  const { files, grep, logFile, countsFile } = JSON.parse(process.env.REQLINE_TEST_PLAN!);
  const log = (...args) => fs.appendFileSync(logFile, `${format(...args)}\n`);
  Mocha.reporters.Base.consoleLog = log;
  const reporterOptions = { style: 'spec', countsFile };
  const mocha = new Mocha({
    grep,
    timeout: 120_000,
    slow: 2000,
    color: false,
    reporter: CountingReporter,
    reporterOptions,
  });
  for (const file of files) mocha.addFile(file);
  try {
    const failures = await new Promise<number>((resolve) => mocha.run(resolve));
    if (failures > 0) throw new Error(`${failures} failed.`);
  } catch (error) {
    if (!fs.existsSync(countsFile)) {
      log('The tests could not be loaded:', error);
      fs.writeFileSync(countsFile, JSON.stringify({ passed: 0, failed: 1, skipped: 0 }));
    }
    throw error;
  }
}
