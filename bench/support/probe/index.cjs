// VS Code calls run() inside the extension host, beside the installed Reqline.
const fs = require('node:fs');

exports.run = async () => {
  const { name, input, outputFile } = JSON.parse(process.env.REQLINE_PROBE);
  const output = await require(`./${name}.cjs`)(input).then(
    (result) => ({ result }),
    (error) => ({ error: error.stack }),
  );
  fs.writeFileSync(outputFile, JSON.stringify(output));
};
