/** Lint rules for "one statement, one effect". They hold for the source; tests and tools are free of them. */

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
