// Stands in for @codemirror/language and its parser, which would add 13 KB to the download. The editor
// has no grammar, since the Rust parser makes every judgement, and binds no command that needs one.

export function getIndentUnit(): number {
  return 2;
}

function absent(): never {
  throw new Error("the editor has no grammar");
}

export {
  absent as getIndentation,
  absent as IndentContext,
  absent as indentString,
  absent as indentUnit,
  absent as matchBrackets,
  absent as NodeProp,
  absent as syntaxTree,
};
