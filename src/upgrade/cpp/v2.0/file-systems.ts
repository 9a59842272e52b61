import { wholeLines } from "../../steps/edits.js";
import { RELEASE_MACRO } from "../header.js";
import { type CppRewrite, inDuckdb, indentOf, insert, statementsAfter } from "../rewrite.js";

export const compressionFileSystem: CppRewrite = {
  mends: "compression-file-system",
  summary: "RegisterSubSystem with a compression type, for 1.5 alone",
  before: `struct Wrapper : FileSystem {
  void RegisterSubSystem(FileCompressionType type, unique_ptr<FileSystem> fs) override {}
};`,
  after: `struct Wrapper : FileSystem {
#ifndef ${RELEASE_MACRO}
  void RegisterSubSystem(FileCompressionType type, unique_ptr<FileSystem> fs) override {}
#endif
};`,
  *find({ source }) {
    const { code } = source;
    for (const { name, parameters, result } of source.functions()) {
      if (name !== "RegisterSubSystem" || parameters[0]?.type !== "FileCompressionType") continue;
      const { startIndex, endIndex } = result.node;
      const { start, end } = wholeLines(code.file.at(startIndex, endIndex));
      const isAlone = (code.masked.slice(start, startIndex) + code.masked.slice(endIndex, end)).trim() === "";
      const isGuarded = code.file.line(code.file.position(start).line - 1).includes(RELEASE_MACRO);
      if (isAlone && !isGuarded) yield [insert(start, `#ifndef ${RELEASE_MACRO}\n`), insert(end, "#endif\n")];
    }
  },
};

export const directoryExists: CppRewrite = {
  mends: "directory-exists",
  summary: "DirectoryExists of file systems",
  before: `struct Memory : FileSystem {
  int64_t Write(FileHandle &, void *, int64_t count) override { return count; }
};`,
  after: `struct Memory : FileSystem {
  int64_t Write(FileHandle &, void *, int64_t count) override { return count; }
  bool DirectoryExists(const std::string &, optional_ptr<FileOpener>) override { return false; }
};`,
  *find({ source, program }) {
    const writers = source
      .functions()
      .filter(({ name, result }) => name === "Write" && result.node.parent?.type === "field_declaration_list");
    for (const [owner, { result }] of new Map(writers.map((each) => [each.owner, each]))) {
      // One that knows of directories is for its author to judge.
      const knowsDirectories = ["DirectoryExists", "CreateDirectory"].some(
        (name) => program.methodsOf(owner, name).length > 0,
      );
      if (program.lineOf(owner).slice(1).join() !== "FileSystem" || knowsDirectories) continue;
      const opener = `${inDuckdb("optional_ptr", result.node, source)}<${inDuckdb("FileOpener", result.node, source)}>`;
      const method = `bool DirectoryExists(const std::string &, ${opener}) override { return false; }`;
      const end = result.node.endIndex + Number(source.code.masked[result.node.endIndex] === ";");
      yield [statementsAfter(end, [method], indentOf(result.node, source), source)];
    }
  },
};
