/** A phrase that each well-known licence has and the others lack, by the start of its SPDX id. */
const TELLTALES: readonly (readonly [family: string, phrase: RegExp])[] = [
  [
    "MIT",
    /permission is hereby granted, free of charge, to any person obtaining a copy of this software|\bmit licen[cs]e/,
  ],
  ["Apache-2.0", /apache licen[cs]e,? version 2\.0/],
  ["BSD-3-Clause", /redistribution and use in source and binary forms.{0,900}endorse or promote/],
  ["BSD-2-Clause", /redistribution and use in source and binary forms(?!.{0,900}endorse or promote)/],
  ["AGPL-3.0", /gnu affero general public license,? version 3/],
  ["LGPL-3.0", /gnu lesser general public license,? version 3/],
  ["LGPL-2.1", /gnu lesser general public license,? version 2\.1/],
  ["GPL-3.0", /gnu general public license,? version 3/],
  ["GPL-2.0", /gnu general public license,? version 2/],
  ["MPL-2.0", /mozilla public license,? v(?:ersion|\.) 2\.0/],
  ["BUSL-1.1", /business source license/],
  ["BSL-1.0", /boost software license/],
  ["Unlicense", /free and unencumbered software released into the public domain/],
  ["ISC", /and(?:\/or)? distribute this software for any purpose with or without fee is hereby granted, provided/],
];

const READ_LENGTH = 100_000;

/** The well-known licence that an SPDX id is a form of. */
export function familyOf(id: string): string | undefined {
  const bare = id.replace(/-only$|-or-later$/, "");
  return TELLTALES.find(([family]) => family === bare)?.[0];
}

/** The well-known licences whose text a file holds. */
export function familiesIn(text: string): string[] {
  const words = text
    .slice(0, READ_LENGTH)
    .toLowerCase()
    .replace(/[\s#*>]+/g, " ");
  return TELLTALES.filter(([, phrase]) => phrase.test(words)).map(([family]) => family);
}
