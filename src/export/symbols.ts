/**
 * All that an export can name. A class belongs here if a compiled stylesheet can hold an instance of it: its fields are
 * then written as they are, unless `forms.ts` says otherwise. `tests/export/symbols_test.ts` finds what is missing.
 *
 * A graph names an entry by its position. That may change freely, since only the engine that wrote a graph reads it.
 */
import { Body } from "../expressions/body.ts";
import { ContextItem, ContextPosition, ContextSize } from "../expressions/context_item.ts";
import { Block } from "../expressions/control/block.ts";
import { Choose } from "../expressions/control/choose.ts";
import { DynamicCall, PartialApplication } from "../expressions/control/dynamic_call.ts";
import { For, Quantified } from "../expressions/control/for.ts";
import { ForEach } from "../expressions/control/for_each.ts";
import { FunctionReference } from "../expressions/control/function_reference.ts";
import { InlineFunction } from "../expressions/control/inline_function.ts";
import { Let } from "../expressions/control/let.ts";
import { Traced } from "../expressions/control/traced.ts";
import { TryCatch } from "../expressions/control/try_catch.ts";
import { Atomize } from "../expressions/conversion/atomize.ts";
import { Cast, Castable } from "../expressions/conversion/cast.ts";
import { DeclaredType } from "../expressions/conversion/declared_type.ts";
import { CompatibleArgument, RuntimeConversion } from "../expressions/conversion/runtime_conversion.ts";
import { TypedAtomize } from "../expressions/conversion/typed_atomize.ts";
import { NumbersAsText, TextAsNumber, ValueAsTextNode } from "../expressions/conversion/xpath1_values.ts";
import { ErrorExpression } from "../expressions/error_expression.ts";
import { Literal } from "../expressions/literal.ts";
import { Operand } from "../expressions/operand.ts";
import { Arithmetic, Unary } from "../expressions/operators/arithmetic.ts";
import { CurlyArray, SquareArray } from "../expressions/operators/array_constructor.ts";
import { GeneralComparison } from "../expressions/operators/general_comparison.ts";
import { InstanceOf, Treat } from "../expressions/operators/instance_of.ts";
import { And, BooleanOf, Exists, Not, Or } from "../expressions/operators/logic.ts";
import { Lookup } from "../expressions/operators/lookup.ts";
import { MapConstructor } from "../expressions/operators/map_constructor.ts";
import { NodeComparison } from "../expressions/operators/node_comparison.ts";
import { BigRange, Range } from "../expressions/operators/range.ts";
import { StringConcat } from "../expressions/operators/string_concat.ts";
import { ValueComparison } from "../expressions/operators/value_comparison.ts";
import { AxisStep, Reversed } from "../expressions/paths/axis_step.ts";
import { Filter } from "../expressions/paths/filter.ts";
import { ParentsOfCandidates } from "../expressions/paths/parents_of_candidates.ts";
import { Path } from "../expressions/paths/path.ts";
import { FixedFilter, PositionRange } from "../expressions/paths/positional_filter.ts";
import { Root } from "../expressions/paths/root.ts";
import { SetOperation } from "../expressions/paths/set_operation.ts";
import { StepUnion } from "../expressions/paths/step_union.ts";
import { SchemaXPath } from "../expressions/schema_xpath.ts";
import { Variable } from "../expressions/variable.ts";
import { VariableReference } from "../expressions/variable_reference.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import { DynamicMap } from "../functions/exslt/dynamic_map.ts";
import { PackageSite } from "../functions/xslt/package_site.ts";
import { Accumulator } from "../instructions/components/accumulator.ts";
import { AttributeSet, UseAttributeSet } from "../instructions/components/attribute_set.ts";
import { CallTemplate } from "../instructions/components/call_template.ts";
import { ComponentTable } from "../instructions/components/component_table.ts";
import { GlobalReference } from "../instructions/components/global_reference.ts";
import { GlobalVariable } from "../instructions/components/global_variable.ts";
import { indexStore, Key } from "../instructions/components/key.ts";
import { OptionalArgument } from "../instructions/components/optional_argument.ts";
import { amongNames, Package } from "../instructions/components/package.ts";
import { spaceStripper } from "../instructions/components/space_rules.ts";
import { Template } from "../instructions/components/template.ts";
import { TemplatePrologue } from "../instructions/components/template_prologue.ts";
import { UndeclaredVariable } from "../instructions/components/undeclared_variable.ts";
import { UserFunction } from "../instructions/components/user_function.ts";
import { UserFunctionCall } from "../instructions/components/user_function_call.ts";
import { AttributeNode } from "../instructions/constructors/attribute_node.ts";
import { CommentNode } from "../instructions/constructors/comment_node.ts";
import { Copy } from "../instructions/constructors/copy.ts";
import { CopyOf } from "../instructions/constructors/copy_of.ts";
import { DocumentNode } from "../instructions/constructors/document_node.ts";
import { ElementNode } from "../instructions/constructors/element_node.ts";
import { MapEntry, MapUnion } from "../instructions/constructors/map.ts";
import { NamespaceNode } from "../instructions/constructors/namespace_node.ts";
import { ComputedName } from "../instructions/constructors/node_name.ts";
import { NumberText } from "../instructions/constructors/number.ts";
import { PlaceMarker } from "../instructions/constructors/place_marker.ts";
import { ProcessingInstructionNode } from "../instructions/constructors/processing_instruction_node.ts";
import { SimpleContent } from "../instructions/constructors/simple_content.ts";
import { ValueOf } from "../instructions/constructors/value_of.ts";
import { AnalyzeString } from "../instructions/control/analyze_string.ts";
import { ConditionalContent, WherePopulated } from "../instructions/control/conditional_content.ts";
import { CurrentItem } from "../instructions/control/current_item.ts";
import { DynamicEvaluate } from "../instructions/control/dynamic_evaluate.ts";
import { Evaluate } from "../instructions/control/evaluate.ts";
import { ForEachGroup } from "../instructions/control/for_each_group.ts";
import { Fork } from "../instructions/control/fork.ts";
import { Break, Iterate, NextIteration } from "../instructions/control/iterate.ts";
import { Merge } from "../instructions/control/merge.ts";
import { MultithreadedForEach } from "../instructions/control/multithreaded_for_each.ts";
import { Sort } from "../instructions/control/sort.ts";
import { SourceDocument } from "../instructions/control/source_document.ts";
import { TemporaryOutput } from "../instructions/control/temporary_output.ts";
import { MessageInstruction } from "../instructions/results/message.ts";
import { exsltParameters, resultParameters } from "../instructions/results/parameter_sources.ts";
import { ExsltDocument, RedirectWrite, ResultDocumentInstruction } from "../instructions/results/result_document.ts";
import { ApplyTemplates, DefaultSelection } from "../instructions/rules/apply_templates.ts";
import { Mode } from "../instructions/rules/mode.ts";
import { NextMatch } from "../instructions/rules/next_match.ts";
import { matcherSource, Pattern } from "../instructions/rules/pattern.ts";
import { OverlapPattern, PathPattern, UnionPattern } from "../instructions/rules/patterns/combinations.ts";
import { FilteredPattern } from "../instructions/rules/patterns/filtered.ts";
import { ItemPattern } from "../instructions/rules/patterns/item.ts";
import { SelectionPattern } from "../instructions/rules/patterns/selection.ts";
import { RootPattern, StepPattern } from "../instructions/rules/patterns/step.ts";
import { Binary } from "../model/atomic/binary.ts";
import { DateTime } from "../model/atomic/date_time.ts";
import { Decimal } from "../model/atomic/decimal.ts";
import { Duration } from "../model/atomic/duration.ts";
import { Double, Float } from "../model/atomic/floating.ts";
import { DerivedInteger } from "../model/atomic/numeric.ts";
import { DerivedDecimal, DerivedDouble, DerivedFloat, DerivedQName } from "../model/atomic/relabel.ts";
import { LenientString, QNameValue, TypedString, UntypedAtomic } from "../model/atomic/strings.ts";
import { XdmArray } from "../model/collections/array.ts";
import { MapKeys } from "../model/collections/map_keys.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import { QName } from "../model/names/qname.ts";
import { CURRENT, UNNAMED_MODE } from "../model/names/reserved_names.ts";
import { IntegerRange } from "../model/sequence.ts";
import { NO_BYTES } from "../model/tree/tree.ts";
import { AtomicType } from "../model/types/atomic_type.ts";
import { ChoiceType, UnionType } from "../model/types/choice_type.ts";
import { ArrayType, FunctionType, MapType } from "../model/types/function_types.ts";
import { ListType } from "../model/types/list_type.ts";
import { AnnotatedNodeType, ANY_NODE, DocumentType, NameTest, NodeType } from "../model/types/node_type.ts";
import { RecordType } from "../model/types/record_type.ts";
import { ANY_ITEM, KindsType, SequenceType } from "../model/types/sequence_type.ts";
import { IndexedFilter } from "../optimizer/joins/indexed_filter.ts";
import { InlinedCall } from "../optimizer/inlining.ts";
import { CachedStep } from "../optimizer/cached_step.ts";
import { Promoted } from "../optimizer/promotion.ts";
import { RunningCount } from "../optimizer/running_count.ts";
import { SharedBySiblings } from "../optimizer/shared_by_siblings.ts";
import { CachedPath } from "../optimizer/cached_path.ts";
import { NameSwitch } from "../optimizer/name_switch.ts";
import { Switch } from "../optimizer/switch.ts";
import { DirectCopy } from "../optimizer/temporary_trees.ts";
import { collationFor } from "../dynamic_context/collations/collations.ts";
import { Component, PackageUse } from "../dynamic_context/component.ts";
import { SchemaCast } from "../validation/xsd/typed_nodes/casts.ts";
import { InScopeSchema } from "../validation/xsd/typed_nodes/in_scope.ts";
import { DeclaredNodeType, SchemaNodeType } from "../validation/xsd/typed_nodes/node_tests.ts";
import { Preservation, Typing } from "../validation/xsd/typed_nodes/typing.ts";
import { Validation } from "../validation/xsd/typed_nodes/validation.ts";
import { builtInType } from "../validation/xsd/components/built_ins.ts";
import { ComplexType } from "../validation/xsd/components/complex_type.ts";
import { ContentModel } from "../validation/content_models/content_model.ts";
import { ModelGroup } from "../validation/content_models/particle.ts";
import { ElementDeclaration } from "../validation/xsd/components/declarations.ts";
import { Schema } from "../validation/xsd/components/schema.ts";
import { SimpleType, UserAtomicType } from "../validation/xsd/components/simple_type.ts";
import { PatternFacet } from "../validation/xsd/values/pattern.ts";
import { Wildcard } from "../validation/xsd/components/wildcard.ts";
import { newAnalyzer } from "../stylesheet/elements/control/analyze_string.ts";
import { dynamicCompiler, evaluateCompiler } from "../stylesheet/scope/target_expression.ts";
import {
  annotationsOf,
  atomicTypeNamed,
  builtInNamed,
  extensionNamed,
  integersOf,
  itemsOf,
  listTypeNamed,
  mapOf,
  namespaceNodeAt,
  namespacesOf,
  nodeAt,
  siteInSchema,
  treeOf,
  UnreadOperand,
} from "./makers.ts";

export const SYMBOLS: readonly unknown[] = [
  // The classes of model/
  AnnotatedNodeType,
  ArrayType,
  AtomicType,
  Binary,
  ChoiceType,
  DateTime,
  Decimal,
  DerivedDecimal,
  DerivedDouble,
  DerivedFloat,
  DerivedInteger,
  DerivedQName,
  DocumentType,
  Double,
  Duration,
  Float,
  FunctionType,
  IntegerRange,
  KindsType,
  ListType,
  MapKeys,
  MapType,
  NameTest,
  NodeType,
  QName,
  QNameValue,
  RecordType,
  SequenceType,
  TypedString,
  UnionType,
  UntypedAtomic,
  LenientString,
  XdmArray,
  // The classes of dynamic_context/
  Component,
  PackageUse,
  // The classes of expressions/
  And,
  Arithmetic,
  Atomize,
  AxisStep,
  BigRange,
  Block,
  Body,
  BooleanOf,
  Cast,
  Castable,
  Choose,
  CompatibleArgument,
  ContextItem,
  ContextPosition,
  ContextSize,
  CurlyArray,
  DeclaredType,
  DynamicCall,
  ErrorExpression,
  Exists,
  Filter,
  FixedFilter,
  For,
  ForEach,
  FunctionReference,
  GeneralComparison,
  InlineFunction,
  InstanceOf,
  Let,
  Literal,
  Lookup,
  MapConstructor,
  NodeComparison,
  Not,
  NumbersAsText,
  Operand,
  Or,
  PartialApplication,
  ParentsOfCandidates,
  Path,
  PositionRange,
  Quantified,
  Range,
  Reversed,
  Root,
  RuntimeConversion,
  SchemaXPath,
  SetOperation,
  SquareArray,
  StepUnion,
  StringConcat,
  TextAsNumber,
  Traced,
  Treat,
  TryCatch,
  TypedAtomize,
  Unary,
  ValueAsTextNode,
  ValueComparison,
  Variable,
  VariableReference,
  // The classes of instructions/
  Accumulator,
  AnalyzeString,
  ApplyTemplates,
  AttributeNode,
  AttributeSet,
  Break,
  CallTemplate,
  CommentNode,
  ComponentTable,
  ComputedName,
  ConditionalContent,
  Copy,
  CopyOf,
  CurrentItem,
  DefaultSelection,
  DocumentNode,
  DynamicEvaluate,
  ElementNode,
  Evaluate,
  ExsltDocument,
  FilteredPattern,
  ForEachGroup,
  Fork,
  GlobalReference,
  GlobalVariable,
  ItemPattern,
  Iterate,
  Key,
  MapEntry,
  MapUnion,
  Merge,
  MessageInstruction,
  Mode,
  MultithreadedForEach,
  NamespaceNode,
  NextIteration,
  NextMatch,
  NumberText,
  OptionalArgument,
  OverlapPattern,
  Package,
  PathPattern,
  Pattern,
  PlaceMarker,
  ProcessingInstructionNode,
  RedirectWrite,
  ResultDocumentInstruction,
  RootPattern,
  SelectionPattern,
  SimpleContent,
  Sort,
  SourceDocument,
  StepPattern,
  Template,
  TemplatePrologue,
  TemporaryOutput,
  UndeclaredVariable,
  UnionPattern,
  UseAttributeSet,
  UserFunction,
  UserFunctionCall,
  ValueOf,
  WherePopulated,
  // The classes of functions/
  BuiltInCall,
  DynamicMap,
  PackageSite,
  // The classes of optimizer/
  DirectCopy,
  IndexedFilter,
  InlinedCall,
  CachedStep,
  Promoted,
  RunningCount,
  SharedBySiblings,
  CachedPath,
  NameSwitch,
  Switch,
  // The classes of validation/
  ComplexType,
  ContentModel,
  DeclaredNodeType,
  ElementDeclaration,
  InScopeSchema,
  ModelGroup,
  PatternFacet,
  Preservation,
  Schema,
  SchemaCast,
  SchemaNodeType,
  SimpleType,
  Typing,
  UserAtomicType,
  Validation,
  Wildcard,
  RegExp,
  // Constants that are told by their identity
  ANY_ITEM,
  ANY_NODE,
  SequenceType.ANY,
  CURRENT,
  SequenceType.EMPTY,
  NO_BYTES,
  Namespaces.NONE,
  UNNAMED_MODE,
  // The factories of `madeBy`
  amongNames,
  dynamicCompiler,
  evaluateCompiler,
  exsltParameters,
  indexStore,
  matcherSource,
  newAnalyzer,
  resultParameters,
  spaceStripper,
  // What `forms.ts` calls
  annotationsOf,
  atomicTypeNamed,
  builtInNamed,
  builtInType,
  collationFor,
  extensionNamed,
  integersOf,
  itemsOf,
  listTypeNamed,
  mapOf,
  namespaceNodeAt,
  namespacesOf,
  nodeAt,
  siteInSchema,
  treeOf,
  UnreadOperand,
];
