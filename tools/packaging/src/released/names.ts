// What a program can name: exports, the members of their types, commands, flags and their values.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { listLibraries } from '../libraries.js';

interface Member {
  /** A program that writes the type by hand must give it. */
  readonly required: boolean;
  /** A program that reads it need not allow for `undefined`. */
  readonly present: boolean;
}

interface Export {
  readonly isValue: boolean;
  readonly isType: boolean;
  readonly members: ReadonlyMap<string, Member>;
}

/** By entry point, and then by name. */
export type Exports = ReadonlyMap<string, ReadonlyMap<string, Export>>;

const NOT_PROMISED = /\/internal$/;

/** @param files The file of each entry point. */
export function exportsOf(
  files: ReadonlyMap<string, string>,
  options: ts.CompilerOptions = {},
): Exports {
  const program = ts.createProgram([...files.values()], {
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    strict: true,
    types: [],
    ...options,
  });
  const checker = program.getTypeChecker();

  const membersOf = (symbol: ts.Symbol): [string, Member][] => {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (type.isUnion() || !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
      return [];
    return type.getProperties().flatMap((member) => {
      const [declaration] = member.declarations ?? [];
      const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier;
      const isOurs = !declaration?.getSourceFile().fileName.includes('/node_modules/');
      if (!isOurs || (declaration && ts.getCombinedModifierFlags(declaration) & hidden)) return [];
      // The compiler's names for private fields and for symbols.
      if (/^(#|__@)/.test(member.name)) return [];
      const optional = (member.flags & ts.SymbolFlags.Optional) !== 0;
      const isAny = (checker.getTypeOfSymbol(member).flags & ts.TypeFlags.Any) !== 0;
      // Nobody writes an instance of a class by hand.
      const required = !optional && !(symbol.flags & ts.SymbolFlags.Class);
      return [[member.name, { required, present: !optional || isAny }]];
    });
  };

  const describe = (symbol: ts.Symbol): [string, Export] => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const typeOnly = symbol.declarations?.some(ts.isTypeOnlyExportDeclaration);
    const isType = (target.flags & ts.SymbolFlags.Type) !== 0;
    const isValue = (target.flags & ts.SymbolFlags.Value) !== 0 && !typeOnly;
    return [symbol.name, { isValue, isType, members: new Map(isType ? membersOf(target) : []) }];
  };

  return new Map(
    [...files].map(([specifier, path]) => {
      const file = program.getSourceFile(path);
      const module = file && checker.getSymbolAtLocation(file);
      if (!module) throw new Error(`${path} is missing; run npm run build`);
      return [specifier, new Map(checker.getExportsOfModule(module).map(describe))];
    }),
  );
}

function entryPoints(root: string, kind: 'source' | 'types'): Map<string, string> {
  const all = listLibraries(root).flatMap((library) => library.entryPoints);
  const promised = all.filter(({ specifier }) => !NOT_PROMISED.test(specifier));
  return new Map(promised.map((entry) => [entry.specifier, entry[kind]]));
}

export function builtExports(root: string): Exports {
  return exportsOf(entryPoints(root, 'types'));
}

export function sourceExports(root: string): Exports {
  const base = JSON.parse(readFileSync(join(root, 'tsconfig.base.json'), 'utf8'));
  const { paths } = base.compilerOptions;
  return exportsOf(entryPoints(root, 'source'), { paths, pathsBasePath: root });
}

/** @param excused Members that may have become required, as `Type.member`. */
export function brokenExports(then: Exports, now: Exports, excused: readonly string[]): string[] {
  const broken: string[] = [];
  const unused = new Set(excused);
  for (const [specifier, names] of then) {
    for (const [name, was] of names) {
      const is = now.get(specifier)?.get(name);
      if (!is || (was.isValue && !is.isValue) || (was.isType && !is.isType)) {
        broken.push(`${specifier} no longer exports ${name}`);
        continue;
      }
      for (const [key, { present }] of was.members) {
        const member = is.members.get(key);
        if (!member) broken.push(`${specifier}: ${name}.${key} is gone`);
        else if (present && !member.present)
          broken.push(`${specifier}: ${name}.${key} may now be undefined`);
      }
      for (const [key, { required }] of is.members) {
        if (!required || was.members.get(key)?.required) continue;
        unused.delete(`${name}.${key}`);
        if (!excused.includes(`${name}.${key}`))
          broken.push(`${specifier}: ${name}.${key} is now required; make it optional`);
      }
    }
  }
  return [...broken, ...[...unused].map((member) => `${member} needs no excuse; remove it`)];
}

/** Stands for any value of a flag or an argument. */
const ANY = 'VALUE';

/** What can be typed, and what must be, by a record such as api/cli.txt. */
function wordsIn(record: string): { allowed: Set<string>; required: Set<string> } {
  const [allowed, required] = [new Set<string>(), new Set<string>()];
  for (const section of record.trim().split('\n\n')) {
    const [heading, ...lines] = section.split('\n');
    const [, parents, names] = /^(.*?)(\S+)$/.exec(heading) ?? [];
    for (const command of names.split('|').map((name) => parents + name)) {
      allowed.add(command);
      lines.forEach((line, at) => {
        const [term, facts = ''] = line.trim().split('  (');
        const flags = term.startsWith('-') ? (term.match(/(?<=^|, )-[\w-]+/g) ?? []) : [];
        // An argument's name is not typed, and they are listed first.
        for (const word of flags.length > 0 ? flags : [`argument ${at + 1}`]) {
          const choices = /one of ([^;)]*)/.exec(facts)?.[1].split(', ');
          allowed.add(`${command} ${word}`);
          for (const value of choices ?? [ANY]) allowed.add(`${command} ${word} ${value}`);
          if (term.startsWith('<') || facts.startsWith('required'))
            required.add(`${command} ${word}`);
          if (flags.length > 0 && term.includes('<')) required.add(`${command} ${word} ${ANY}`);
        }
      });
    }
  }
  return { allowed, required };
}

export function brokenFlags(recordThen: string, recordNow: string): string[] {
  const [then, now] = [wordsIn(recordThen), wordsIn(recordNow)];
  const isTaken = (words: string): boolean =>
    now.allowed.has(words) ||
    now.allowed.has(`${words.replace(/ \S+$/, '')} ${ANY}`) ||
    // The record cannot tell whether new choices are all that was taken before.
    words.endsWith(ANY);
  const wasOptional = (words: string): boolean =>
    !then.required.has(words) && then.allowed.has(words.replace(/ (argument \d+|-\S+|VALUE)$/, ''));
  return [
    ...[...then.allowed].filter((words) => !isTaken(words)).map((words) => `${words} is gone`),
    ...[...now.required].filter(wasOptional).map((words) => `${words} is now required`),
  ];
}
