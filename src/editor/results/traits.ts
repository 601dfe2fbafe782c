// What a request is recognised by in another version of its file.
import { createHash } from 'node:crypto';
import { cached } from '../../cached';
import type { HttpDocument, RequestNode } from '../../syntax/tree';
import { baseOfKey, wordingOf } from '../../syntax/wording';

/** Digests, since a piece of a text would keep the whole text in memory. */
export interface Traits {
  /** All of its text, with its name or title. */
  readonly whole: string;
  readonly wording: string;
  /** Its name, its title, or else its method and URL. */
  readonly label: string;
  /** From its request line on. */
  readonly message: string;
}

export function traitsOf({ text }: HttpDocument, { start, end, key, requestLine }: RequestNode): Traits {
  const digest = (piece: string): string => createHash('sha256').update(piece).digest('base64');
  const wording = digest(wordingOf(text.slice(start, end)));
  const label = digest(baseOfKey(key));
  return { whole: wording + label, wording, label, message: digest(wordingOf(text.slice(requestLine.start, end))) };
}

/**
 * Pairs those that share a trait, in order, and takes them out of both maps. Where their numbers differ it cannot be
 * known which is which, unless they are alike in everything.
 */
export function takePairs<Old, New>(
  olds: Map<Old, Traits>,
  news: Map<New, Traits>,
  by: readonly (keyof Traits)[],
): [Old, New][] {
  const pairs: [Old, New][] = [];
  for (const trait of by) {
    const oldGroups = groupsOf(olds, trait);
    for (const [value, group] of groupsOf(news, trait)) {
      const partners = oldGroups.get(value) ?? [];
      if (trait !== 'whole' && partners.length !== group.length) continue;
      for (const [index, partner] of partners.slice(0, group.length).entries()) {
        const own = group[index] as New;
        pairs.push([partner, own]);
        olds.delete(partner);
        news.delete(own);
      }
    }
  }
  return pairs;
}

function groupsOf<Member>(members: Map<Member, Traits>, trait: keyof Traits): Map<string, Member[]> {
  const groups = new Map<string, Member[]>();
  for (const [member, traits] of members) cached(groups, traits[trait], () => []).push(member);
  return groups;
}
