// A mocha reporter that prints as usual and also leaves its counts in a file, for the total of `npm test`.
const fs = require('node:fs');
const path = require('node:path');
const { reporters } = require('mocha');

module.exports = function CountingReporter(runner, options) {
  const { style, countsFile } = options.reporterOptions;
  new reporters[style](runner, options);
  const passesByFile = {};
  const failedFiles = new Set();
  const nameOf = ({ file, parent }) => path.parse(file ?? parent?.file ?? '').name;
  runner.on('pass', (test) => (passesByFile[nameOf(test)] = (passesByFile[nameOf(test)] ?? 0) + 1));
  runner.on('fail', (test) => failedFiles.add(nameOf(test)));
  runner.once('end', () => {
    const { passes, failures, pending } = runner.stats;
    // The files with a failure, by name without the extension, each with its number of passes.
    const failedIn = Object.fromEntries([...failedFiles].map((name) => [name, passesByFile[name] ?? 0]));
    // Renamed into place, because the file is read as soon as it exists.
    fs.writeFileSync(
      `${countsFile}.partial`,
      JSON.stringify({ passed: passes, failed: failures, skipped: pending, failedIn }),
    );
    fs.renameSync(`${countsFile}.partial`, countsFile);
  });
};
