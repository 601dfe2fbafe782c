import { JsonPosition } from '../placement/json-position';
import { isRawData, type Expansion, type Piece } from './pieces';

/**
 * Decides each array that is still open: its current element, or the whole of it. With `json`, the position does:
 * an array that stands for a JSON value, and is no loop there, stays whole.
 */
export async function chooseArrays(expansion: Expansion, choice: 'element' | 'whole' | 'json'): Promise<Expansion> {
  if (!expansion.some(({ array }) => array)) return expansion;
  const position = choice === 'json' ? new JsonPosition() : undefined;
  const chosen: Piece[] = [];
  for (const piece of expansion) {
    const { array, name, locate } = piece;
    const isWhole = position ? position.within === 'value' && !array?.loopsInJson : choice === 'whole';
    for (const part of array ? await (isWhole ? array.whole() : array.element()) : [piece]) {
      chosen.push(array ? { ...part, name: part.name ?? name, locate } : part);
      if (!isRawData(part)) position?.pass(part.text);
    }
  }
  return chosen;
}
