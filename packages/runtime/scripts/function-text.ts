import { transformSync } from 'esbuild';
import ts from 'typescript';

/**
 * Where a top-level template literal has a top-level function in it, as the program of a worker does, writes that
 * function's text there, without its types and minified. Left to run time, the text would hold whatever a bundler or a
 * coverage tool had added.
 */
export function withFunctionsAsText(code: string): string {
  const { statements } = ts.createSourceFile('runtime.ts', code, ts.ScriptTarget.Latest, true);
  const functions = new Map(statements.filter(ts.isFunctionDeclaration).map((each) => [each.name?.text, each]));
  const spans = statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .flatMap(({ initializer }) =>
      initializer && ts.isTemplateExpression(initializer) ? initializer.templateSpans : [],
    );
  return spans.reduceRight((text, { expression, literal }) => {
    const declaration = functions.get(expression.getText());
    if (!declaration) return text;
    const minified = transformSync(declaration.getText(), { loader: 'ts', minify: true, target: 'es2018' }).code.trim();
    const [start, end] = [expression.pos - '${'.length, literal.getStart() + '}'.length];
    return text.slice(0, start) + minified.replace(/[\\`]|\$\{/g, '\\$&') + text.slice(end);
  }, code);
}
