/** Lint rules for "one statement, one effect, one variable". Those about effects hold for the source alone. */

const SOURCE = import.meta.dirname!.replace(/tools.lint$/, "src");

/** Whether an expression is, or is part of, a condition, an argument, a subscript or an operand. */
function isEmbedded(node: Deno.lint.Node): boolean {
  if (!("parent" in node)) return false;
  const { parent } = node;
  switch (parent.type) {
    case "IfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
      return parent.test === node;
    case "ConditionalExpression":
      return parent.test === node || isEmbedded(parent);
    case "CallExpression":
    case "NewExpression":
      return parent.callee !== node || isEmbedded(parent);
    case "MemberExpression":
      return parent.object !== node || isEmbedded(parent);
    case "BinaryExpression":
    case "LogicalExpression":
    case "UnaryExpression":
    case "SwitchStatement":
      return true;
    case "ChainExpression":
    case "TSAsExpression":
    case "TSNonNullExpression":
      return isEmbedded(parent);
    default:
      return false;
  }
}

const plugin: Deno.lint.Plugin = {
  name: "plain-code",
  rules: {
    "one-variable": {
      create: (context) => ({
        VariableDeclaration(node) {
          // The head of a loop has room for only one statement.
          if (node.declarations.length < 2 || node.parent.type === "ForStatement") return;
          const keywords = node.parent.type === "ExportNamedDeclaration" ? `export ${node.kind}` : node.kind;
          context.report({
            node,
            message: "A statement declares several variables.",
            hint: "Write a statement for each: deno lint --fix does it.",
            fix: (fixer) =>
              node.declarations.slice(1).map((next, i) => {
                const gap: Deno.lint.Range = [node.declarations[i].range[1], next.range[0]];
                const comments = context.sourceCode.text.slice(...gap).replace(",", "").trimEnd();
                return fixer.replaceTextRange(gap, `;${comments}\n${keywords} `);
              }),
          });
        },
      }),
    },
    "no-comma-operator": {
      create: (context) => ({
        SequenceExpression(node) {
          // The head of a loop may step two counters: there is no other place for the second.
          if (
            !context.filename.startsWith(SOURCE) || (node.parent.type === "ForStatement" && node.parent.test !== node)
          ) {
            return;
          }
          context.report({ node, message: "A comma operator hides an effect.", hint: "Write a statement for each." });
        },
      }),
    },
    "no-embedded-assignment": {
      create: (context) => ({
        AssignmentExpression(node) {
          if (!context.filename.startsWith(SOURCE) || !isEmbedded(node)) return;
          context.report({ node, message: "An assignment is hidden in an expression.", hint: "Make it a statement." });
        },
      }),
    },
  },
};

export default plugin;
