import type { Instance } from '../instance/instance.js';
import { matrixOf, transpose } from '../instance/matrix.js';
import { pack } from '../instance/problem.js';
import { validateInstance } from '../instance/validate.js';
import { show } from '../messages.js';

/** Some readers take no more than 255 characters a line. */
const TERMS_A_LINE = 6;

/**
 * The instance in CPLEX's LP format. Ids can be any text, so the i-th cover is `x<i>` and the i-th
 * target is `t<i>`, counting from 1, and comments give their ids.
 */
export function toLpFile(instance: Instance): string {
  validateInstance(instance);
  const problem = pack(instance, instance.covers, instance.targets);
  const { starts, rows: covers } = transpose(matrixOf(problem));
  const names = problem.covers.map((_, cover) => `x${cover + 1}`);
  // The format has no empty sum. With no covers, this names a variable that changes nothing.
  const sum = (terms: readonly string[]): string => wrap(terms, ' + ') || '0 x1';

  const lines = ['\\ A multiple-interval containment problem'];
  problem.covers.forEach(({ id }, cover) => lines.push(`\\ ${names[cover]} is ${inAscii(id)}`));
  problem.targets.forEach(({ id }, target) => lines.push(`\\ t${target + 1} is ${inAscii(id)}`));
  const priced = names.map((name, cover) => `${problem.costs[cover]} ${name}`);
  lines.push('Minimize', ` cost: ${sum(priced)}`, 'Subject To');
  problem.demands.forEach((demand, target) => {
    const holders = covers.subarray(starts[target], starts[target + 1]);
    lines.push(
      ` t${target + 1}: ${sum(Array.from(holders, (cover) => names[cover]))} >= ${demand}`,
    );
  });
  if (problem.variables !== 'continuous' && names.length > 0) {
    lines.push(problem.variables === 'binary' ? 'Binaries' : 'Generals', ` ${wrap(names, ' ')}`);
  }
  return `${lines.join('\n')}\nEnd\n`;
}

function wrap(terms: readonly string[], separator: string): string {
  const lines: string[] = [];
  for (let first = 0; first < terms.length; first += TERMS_A_LINE) {
    lines.push(terms.slice(first, first + TERMS_A_LINE).join(separator));
  }
  return lines.join(`\n ${separator}`);
}

function inAscii(id: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return show(id).replace(/[^ -~]/g, escape);
}
