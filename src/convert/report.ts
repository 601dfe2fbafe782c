import type { ImportReport } from './import';

export function reportLines(report: ImportReport, showPath: (file: string) => string): string[] {
  const { summary, created, extended, environments, notes } = report;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ['', `${title}:`, ...lines.map((line) => `  ${line}`)] : [];
  const unconverted = notes.filter((note) => note.isLeftover);
  const placed = unconverted.map(({ file, line, message }) =>
    file ? `${showPath(file)}:${line}: ${message}` : message,
  );
  return [
    summary,
    ...section('Created', created.map(showPath)),
    ...section('Added to', extended.map(showPath)),
    ...section('Environments', environments),
    ...section('Not converted', placed),
    ...section(
      'Notes',
      notes.filter((note) => !note.isLeftover).map(({ message }) => message),
    ),
  ];
}
