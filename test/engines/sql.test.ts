import { expect, test } from "vitest";
import { splitStatements } from "../../src/engines/sql.js";

test.for(["'a;''b;'", '"a;""b"', "e'\\';'", "$$;$$", "$x$ $$; $x$", "1 /* ; */", "1 -- ;\n", "'\\'", "$1 + a$b$"])(
  "no statement ends inside %j",
  (text) => {
    expect(splitStatements(`; SELECT ${text}; -- done`)).toEqual({ ended: [`SELECT ${text}`], rest: "" });
  },
);

test.for(["SELECT 1", "SELECT ';", "SELECT $$;", "SELECT /* ;"])("%j is still open", (rest) => {
  expect(splitStatements(`FROM t; ${rest}`)).toEqual({ ended: ["FROM t"], rest });
});
