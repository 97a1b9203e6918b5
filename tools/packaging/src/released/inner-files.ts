// A test that reaches into a product's inner files holds no promise to users, but its neighbours
// in the same file may. So each such import becomes a stand-in that skips the test that uses it.
import ts from 'typescript';
import type { Plugin } from 'vite';

export const INNER = 'it reaches into an inner file';

/** Private packages, and paths into the source of a library or an application. */
const INNER_IMPORT = /^@tuneplan\/(documents|report)$|^(\.\.\/)+((packages\/|apps\/)?\w+\/)?src\//;

const STAND_IN = `
import { TestRunner as __TestRunner } from 'vitest';
const __reach = () => {
  __TestRunner.getCurrentTest()?.context.skip(${JSON.stringify(INNER)});
  throw new Error(${JSON.stringify(INNER)});
};
const __inner = new Proxy(class {}, new Proxy({}, { get: () => __reach }));
`.replaceAll('\n', ' ');

function namesBoundBy({ importClause }: ts.ImportDeclaration): string[] {
  const { name, namedBindings } = importClause ?? {};
  const bound =
    namedBindings && (ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings]);
  return [name, ...(bound ?? []).map((each) => each.name)].flatMap((each) => each?.text ?? []);
}

/** Lines keep their numbers, so that a failure can be looked up in the release. */
export function withStandIns(code: string): string {
  const edits: [node: ts.Node, text: string][] = [];
  const isInner = (node?: ts.Node): boolean =>
    node !== undefined && ts.isStringLiteral(node) && INNER_IMPORT.test(node.text);
  const file = ts.createSourceFile('test.ts', code, ts.ScriptTarget.Latest);
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) && isInner(node.moduleSpecifier)) {
      const lines = node.getText(file).replace(/[^\n]/g, '');
      const constants = namesBoundBy(node).map((name) => `const ${name} = __inner;`);
      edits.push([node, constants.join(' ') + lines]);
    } else if (
      ts.isCallExpression(node) &&
      node.expression.kind === ts.SyntaxKind.ImportKeyword &&
      isInner(node.arguments[0])
    ) {
      edits.push([node, '__reach()']);
    } else ts.forEachChild(node, visit);
  };
  visit(file);
  if (edits.length === 0) return code;
  const edited = edits.reduceRight(
    (text, [node, stand]) => text.slice(0, node.getStart(file)) + stand + text.slice(node.end),
    code,
  );
  return STAND_IN + edited;
}

export const standInsForInnerFiles: Plugin = {
  name: 'stand-ins-for-inner-files',
  enforce: 'pre',
  transform: (code, path) =>
    /\/(packages|apps)\/\w+\/test\/.*\.ts$/.test(path) ? withStandIns(code) : undefined,
};
