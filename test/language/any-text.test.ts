import assert from 'node:assert/strict';
import fc from 'fast-check';
import { complete } from '../../src/language/completion/completion';
import { findDefinitions } from '../../src/language/definition';
import { fixesFor } from '../../src/language/fixes/fixes';
import { foldsOf } from '../../src/language/folding';
import { hoverAt } from '../../src/language/hover';
import { findLinks } from '../../src/language/links';
import { outlineOf } from '../../src/language/outline';
import { findProblems } from '../../src/language/problems/problems';
import { findReferences } from '../../src/language/references';
import type { Span } from '../../src/syntax/tree';
import { documents } from './documents';
import { useLanguage } from './support';

const TYPED = [
  '',
  '{{',
  '{{a.',
  '{{a[}}',
  '{{$.}}',
  '{{.response.body}}',
  '{{$randomInt',
  '{{$datetime "}}',
  '\n< \0',
  '"',
];

describe('every language feature', () => {
  const language = useLanguage();

  it('answers for any half-written text, with places inside it', async () => {
    const property = fc.asyncProperty(documents, fc.nat(), fc.constantFrom(...TYPED), async (whole, seed, typed) => {
      const at = seed % (whole.length + 1);
      const { analysis, offset, text } = await language.open(`${whole.slice(0, at)}${typed}‸${whole.slice(at)}`);
      const { document } = analysis.file;
      const findings = await findProblems(analysis);
      for (const finding of findings) await fixesFor(finding, analysis);
      await findDefinitions(analysis, offset);
      await findReferences(analysis, offset);
      const outline = outlineOf(document);
      const hover = await hoverAt(analysis, Math.max(offset - 3, 0), {});
      const spans: Span[] = [
        ...findings,
        ...outline,
        ...(await complete(analysis, offset)),
        ...(await findLinks(analysis)),
      ];
      for (const { start, end } of spans.concat(hover ?? []))
        assert.ok(0 <= start && start <= end && end <= text.length);
      for (const { name, start, end, selection } of outline)
        assert.ok(name !== '' && start <= selection.start && selection.end <= end);
      for (const { last } of foldsOf(document)) assert.ok(last < document.lines.count);
    });
    await fc.assert(property, { seed: 3, numRuns: 400 });
  });
});
