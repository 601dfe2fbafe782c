// A mocha reporter that prints as usual and also leaves its counts in a file, for the total of `npm test`.
const fs = require('node:fs');
const { reporters } = require('mocha');

module.exports = function CountingReporter(runner, options) {
  const { style, countsFile } = options.reporterOptions;
  new reporters[style](runner, options);
  runner.once('end', () => {
    const { passes, failures, pending } = runner.stats;
    // Renamed into place, because the file is read as soon as it exists.
    fs.writeFileSync(`${countsFile}.partial`, JSON.stringify({ passed: passes, failed: failures, skipped: pending }));
    fs.renameSync(`${countsFile}.partial`, countsFile);
  });
};
