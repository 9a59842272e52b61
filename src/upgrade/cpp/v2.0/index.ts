import { bindNames } from "./bind-names.js";
import { aggregateCallbacks, scalarBind, serializers } from "./callbacks.js";
import {
  catalogNames,
  expressionFields,
  functionArguments,
  functionFields,
  interruption,
  namedParameters,
  parsedFields,
} from "./fields.js";
import { compressionFileSystem, directoryExists } from "./file-systems.js";
import { defaultMacro, fallible, namedArguments, returnsError, scalarConstructor } from "./functions.js";
import { constantExpression, parserOptions, queryResults } from "./queries.js";
import { tryCast } from "./try-cast.js";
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
  serializers,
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
  tryCast,

  expressionFields,
  parsedFields,
  catalogNames,
  constantExpression,
  queryResults,
  parserOptions,
  interruption,
  compressionFileSystem,
  directoryExists,
];
