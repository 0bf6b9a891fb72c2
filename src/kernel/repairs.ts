import type * as Ts from "@tslab/typescript-for-tslab";

/**
 * tslab turns a name from an earlier cell into `exports.name`. It misses the name in the shorthand `{ x }`, and takes
 * the key in `const { x: y } = earlier` for one. This puts both into forms that it handles.
 */
export function repairEarlierNames(
  ts: typeof Ts,
  checker: Ts.TypeChecker,
  earlierFile: string,
): Ts.TransformerFactory<Ts.SourceFile> {
  const { factory } = ts;
  const isEarlier = (symbol?: Ts.Symbol): boolean =>
    symbol?.declarations?.some((declaration) => declaration.getSourceFile().fileName === earlierFile) ?? false;

  function repaired(original: Ts.Node, node: Ts.Node): Ts.Node {
    if (ts.isShorthandPropertyAssignment(node) && isEarlier(checker.getShorthandAssignmentValueSymbol(original))) {
      const { name, objectAssignmentInitializer: fallback } = node;
      const value = factory.createPropertyAccessExpression(factory.createIdentifier("exports"), name.text);
      return factory.createPropertyAssignment(name.text, fallback ? factory.createAssignment(value, fallback) : value);
    }
    if ((ts.isBindingElement(node) || ts.isPropertyAssignment(node)) && ts.isIdentifier(keyOf(node) ?? node)) {
      const key = keyOf(node) as Ts.Identifier;
      if (!isEarlier(checker.getSymbolAtLocation(key))) return node;
      const fresh = factory.createIdentifier(key.text);
      return ts.isBindingElement(node)
        ? factory.updateBindingElement(node, node.dotDotDotToken, fresh, node.name, node.initializer)
        : factory.updatePropertyAssignment(node, fresh, node.initializer);
    }
    return node;
  }

  const keyOf = (node: Ts.BindingElement | Ts.PropertyAssignment): Ts.Node | undefined =>
    ts.isBindingElement(node) ? node.propertyName : node.name;

  return (context) => {
    const visit = (node: Ts.Node): Ts.Node => repaired(node, ts.visitEachChild(node, visit, context));
    return (file) => ts.visitEachChild(file, visit, context);
  };
}
