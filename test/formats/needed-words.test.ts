import { expect, test } from "vitest";
import { hasWordsFor } from "../../src/formats/code/needed-words.js";

const mayMatch = (pattern, text) => hasWordsFor(pattern, (word) => text.includes(word));

test.for([
  [/\bFlatVector::GetData</, "FlatVector::GetData<", "FlatVector::Validity("],
  [/(?:Unary|Binary)Executor/, "BinaryExecutor", "TernaryExecutor"],
  [/(?:duckdb::)?Parser/, "Parser", "duckdb::"],
  [/first|(?:second|third)+/, "third", "fourth"],
  [/names?\(/, "name(", "nam("],
  [/(?<!class )Result(?!Type)/, "Result", "class Type"],
  [/\((?<=Register\()/, "Register(", "("],
  [/[(|]word\|other\)/, "(word|other)", "word"],
  [/(?:prefix){0,2}stem/, "stem", "prefix"],
])("%s may match %j, and cannot match %j", ([pattern, matching, other]) => {
  expect(matching).toMatch(pattern);
  expect([matching, other].map((text) => mayMatch(pattern, text))).toEqual([true, false]);
});

test.for([
  [/long_word|\d/, "1"],
  [/SELECT/i, "select"],
  [/\x41bcde/, "Abcde"],
  [/(?:optional)*/, ""],
])("%s needs no word that %j lacks", ([pattern, text]) => {
  expect(text).toMatch(pattern);
  expect(mayMatch(pattern, text)).toBe(true);
});
