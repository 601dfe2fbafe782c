// Writes ../http.tmLanguage.json. Run it after changing a file in this folder; a test fails if that was forgotten.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import prettier from 'prettier';
import { grammar } from './grammar.mjs';

const filepath = fileURLToPath(new URL('../http.tmLanguage.json', import.meta.url));
const style = await prettier.resolveConfig(filepath);
fs.writeFileSync(filepath, await prettier.format(JSON.stringify(grammar), { ...style, filepath }));
