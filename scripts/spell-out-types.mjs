/**
 * Writes out, in the declaration files, the types that are computed from internal ones: those inferred from a zod
 * schema, and those that the entry file picks from wider options. What they came from then stays out of the public types.
 */
import { writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

const { NoTruncation, InTypeAlias, MultilineObjectLiterals } = ts.NodeBuilderFlags;
const INFERRED = ['z.infer', 'z.input', 'z.output'];
const PICKED = ['Pick', 'Omit'];

/** Each member keeps the comment that it had. */
function spelledOut(alias, checker) {
  const type = checker.getTypeAtLocation(alias);
  const node = checker.typeToTypeNode(type, alias, NoTruncation | InTypeAlias | MultilineObjectLiterals);
  for (const member of node.members ?? []) {
    const comment = ts.displayPartsToString(type.getProperty(member.name?.text)?.getDocumentationComment(checker));
    if (comment) ts.addSyntheticLeadingComment(member, ts.SyntaxKind.MultiLineCommentTrivia, `* ${comment} `, true);
  }
  return ts.createPrinter().printNode(ts.EmitHint.Unspecified, node, alias.getSourceFile());
}

export function spellOutTypes(entry, compilerOptions) {
  const program = ts.createProgram([entry], ts.convertCompilerOptionsFromJson(compilerOptions, '.').options);
  const checker = program.getTypeChecker();
  for (const file of program.getSourceFiles()) {
    const path = resolve(file.fileName);
    if (!path.startsWith(dirname(entry))) continue;
    const computed = path === entry ? [...INFERRED, ...PICKED] : INFERRED;
    const aliases = file.statements.filter(
      (node) => ts.isTypeAliasDeclaration(node) && computed.includes(node.type.typeName?.getText()),
    );
    // From the end, so that the earlier positions hold.
    const written = aliases.reduceRight(
      (text, alias) => text.slice(0, alias.type.getStart()) + spelledOut(alias, checker) + text.slice(alias.type.end),
      file.text,
    );
    if (aliases.length) writeFileSync(path, written);
  }
}
