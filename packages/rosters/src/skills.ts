import { firstFew, quote } from '@tuneplan/documents';
import type { Timeline } from './timeline.js';

/** For each text in the covers' column of skills, the skills that it lists. */
export function skillsOf({ covers, targets }: Timeline, notes: string[]): Map<string, string[]> {
  const needed = new Set(targets.flatMap(({ entry }) => entry.skill ?? []));
  const listed = new Map<string, string[]>();
  for (const { entry } of covers) {
    if (entry.skill === undefined || listed.has(entry.skill)) continue;
    // A skill's own name may hold what otherwise parts two.
    const split = (text: string, mark: RegExp): string[] =>
      needed.has(text) ? [text] : text.split(mark);
    const skills = split(entry.skill, / ?[,;|] ?/)
      .flatMap((part) => split(part, / ?[/+] ?| (?:and|or|&) /))
      .filter((skill) => skill !== '');
    if (needed.size > 0 && /^(all|any|both|\*)$/.test(entry.skill) && !needed.has(entry.skill)) {
      entry.refuse(
        `no target needs the skill ${quote(entry.skill)}; list the skills, or leave the cell empty for all`,
        entry.source.column('skill')?.heading,
      );
    }
    listed.set(entry.skill, skills);
  }
  const idle = [...new Set([...listed.values()].flat())].filter((skill) => !needed.has(skill));
  if (needed.size > 0 && idle.length > 0) notes.push(`No target needs ${firstFew(idle, quote)}.`);
  return listed;
}
