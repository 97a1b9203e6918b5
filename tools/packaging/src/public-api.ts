import { sep } from 'node:path';
import ts from 'typescript';
import type { Library } from './libraries.js';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** The statement that declares a symbol at the top of a file, if one does. */
function statementOf(declaration: ts.Declaration): ts.Node | undefined {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return node.parent && ts.isSourceFile(node.parent) ? node : undefined;
}

function print(statement: ts.Node): string {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\("\.[^"]*"\)\./g, '')
    .replace(/^ +private (?!constructor).*\n/gm, '');
}

/**
 * Returns a function that writes out a library's built API: every export of every entry point with
 * its signature, and the types that those mention. Comments and the layout of files play no part.
 */
export function apiDescriber(libraries: readonly Library[]): (library: Library) => string {
  const entries = libraries.flatMap(({ entryPoints }) => entryPoints.map(({ types }) => types));
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const original = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const ownerOf = (symbol: ts.Symbol): Library | undefined => {
    const path = symbol.declarations?.[0]?.getSourceFile().fileName.replaceAll('/', sep);
    return libraries.find(({ folder }) => path?.startsWith(`${folder}${sep}types${sep}`));
  };
  const statementsOf = (symbol: ts.Symbol): ts.Node[] =>
    (symbol.declarations ?? []).flatMap((declaration) => statementOf(declaration) ?? []);
  const byName = (a: ts.Symbol, b: ts.Symbol): number => a.name.localeCompare(b.name, 'en');

  return (library) => {
    const exported = new Set<ts.Symbol>();
    const sections = library.entryPoints.map(({ specifier, types }) => {
      const file = program.getSourceFile(types);
      const module = file && checker.getSymbolAtLocation(file);
      if (!module) throw new Error(`${types} is missing; run npm run build`);
      const lines = checker
        .getExportsOfModule(module)
        .sort(byName)
        .flatMap((symbol) => {
          const target = original(symbol);
          const owner = ownerOf(target);
          if (owner !== library) return `export { ${symbol.name} } from '${owner?.manifest.name}';`;
          exported.add(target);
          const typeOnly =
            symbol.declarations?.some(ts.isTypeOnlyExportDeclaration) &&
            target.flags & ts.SymbolFlags.Value;
          const prefix = `export ${typeOnly ? '(type only) ' : ''}${symbol.name === target.name ? '' : `(as ${symbol.name}) `}`;
          return statementsOf(target).map((statement) => prefix + print(statement));
        });
      return [`// ${specifier}`, ...lines];
    });

    const reached = new Set(exported);
    const visit = (node: ts.Node): void => {
      const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
      if (symbol && ownerOf(original(symbol)) === library) reached.add(original(symbol));
      ts.forEachChild(node, visit);
    };
    for (const symbol of reached) statementsOf(symbol).forEach(visit);
    const mentioned = [...reached]
      .filter((symbol) => !exported.has(symbol))
      .sort(byName)
      .flatMap(statementsOf)
      .map(print);
    if (mentioned.length > 0) sections.push(['// Not exported, but mentioned above', ...mentioned]);
    return `${sections.flat().join('\n\n')}\n`;
  };
}
