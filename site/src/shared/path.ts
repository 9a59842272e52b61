// What `node:path` stands for in the browser.
import path from "path-browserify";

export const { basename, dirname, extname, join, normalize, posix, sep } = path;
