import { bindNames } from "./bind-names.js";
import { aggregateCallbacks, scalarBind } from "./callbacks.js";
import { catalogNames, expressionFields, functionArguments, functionFields } from "./fields.js";
import {
  defaultMacro,
  fallible,
  namedArguments,
  namedParameters,
  returnsError,
  scalarConstructor,
} from "./functions.js";
import { identifiers } from "./identifiers.js";
import { constantExpression, parserOptions, queryResults } from "./queries.js";
import { vectorWrites } from "./vector-writes.js";
import {
  executeWithNulls,
  fastMem,
  finiteness,
  referenceValue,
  setCardinality,
  structEntries,
  typeAlias,
} from "./vectors.js";

export const REWRITES_2_0 = [
  bindNames,
  namedParameters,
  namedArguments,
  scalarBind,
  aggregateCallbacks,
  scalarConstructor,
  functionFields,
  functionArguments,
  returnsError,
  fallible,
  defaultMacro,

  vectorWrites,
  structEntries,
  executeWithNulls,
  referenceValue,
  setCardinality,
  typeAlias,
  finiteness,
  fastMem,

  expressionFields,
  catalogNames,
  constantExpression,
  queryResults,
  parserOptions,
  identifiers,
];
