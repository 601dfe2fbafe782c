import path from 'node:path';

/** The path of a built file. This module runs from src/ in tests and from dist/ when bundled; both are beside dist/. */
export function assetPath(name: string): string {
  return path.join(__dirname, '..', 'dist', name);
}
