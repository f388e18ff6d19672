/** The ways of starting a transformation at a template (XSLT 2.3.3 and 2.3.4). */
import { restrictAccumulators } from "../instructions/components/accumulator.ts";
import type { Package } from "../instructions/components/package.ts";
import type { Template, TemplateArguments } from "../instructions/components/template.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { resumeOnItems } from "../instructions/rules/resumable_rules.ts";
import { RuleSet } from "../instructions/rules/rule_set.ts";
import { fail } from "../model/error.ts";
import type { Receiver } from "../model/events/receiver.ts";
import type { QName } from "../model/names/qname.ts";
import { UNNAMED_MODE } from "../model/names/reserved_names.ts";
import { scan, type Sequence } from "../model/sequence.ts";
import { didYouMean } from "../model/suggestion.ts";
import type { Task } from "../model/task.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Component } from "../dynamic_context/component.ts";
import type { Context } from "../dynamic_context/context.ts";
import type { Parameters } from "../dynamic_context/xslt_state.ts";

function isVisible({ visibility }: Component): boolean {
  return visibility === "public" || visibility === "final";
}

function argumentsOf(parameters: Parameters | undefined): TemplateArguments | undefined {
  return parameters && { keys: [...parameters.keys()], values: [...parameters.values()] };
}

/** Calls a named template, with the focus of `context`, whose state must have the top-level linkage. */
export function callInitialTemplate(
  owner: Package,
  name: QName,
  context: Context,
  parameters: Parameters | undefined,
  tunnel: Parameters | undefined,
  out: Receiver,
): Task {
  const component = owner.components.find<Template>("template", name);
  if (!component) {
    const hint = didYouMean(String(name), owner.components.names("template").map(String));
    fail("XTDE0040", `The stylesheet has no template named ${name}${hint}`);
  }
  if (!isVisible(component)) fail("XTDE0040", `The template ${name} is not public or final`);
  const target = context.state.linkage!.resolve(component);
  const template = target.implementation;
  const callee = context.withState(target.enter(context.state.with({ tunnel })));
  callee.frame = template.newFrame(argumentsOf(parameters));
  return template.resume(callee, out, true);
}

/** The mode of this name, or the default one, if a run can start in it. */
export function initialMode(owner: Package, name: QName = owner.defaultMode ?? UNNAMED_MODE): Component<Mode> {
  const component = owner.initialModes.get(name.key);
  if (component) return component;
  if (owner.initialModes.has(name.key)) fail("XTDE0045", `The mode ${name} is not public or final`);
  const hint = didYouMean(String(name), owner.components.names("mode").map(String));
  return fail("XTDE0045", `The stylesheet has no declaration and no template rule for the mode ${name}${hint}`);
}

/** Applies templates to the initial match selection, in the package's default mode unless `name` says otherwise. */
export function applyInitialMode(
  owner: Package,
  name: QName | undefined,
  selection: Sequence,
  context: Context,
  parameters: Parameters | undefined,
  tunnel: Parameters | undefined,
  out: Receiver,
): Task {
  const component = initialMode(owner, name);
  const mode = RuleSet.of(context.state.linkage!.resolve(component));
  scan(selection, (item) => {
    if (item instanceof XdmNode) restrictAccumulators(context.run, item.tree, mode.properties.accumulators);
  });
  return resumeOnItems(
    mode,
    selection,
    context.withState(context.state.with({ mode, tunnel })),
    argumentsOf(parameters),
    out,
  );
}
