export interface GitObject {
  hash: string;
  type: string;
  bytes: Buffer;
}

/** What `git cat-file --batch` prints: one entry for each name, which is `undefined` where it has no such object. */
export function parseObjects(output: Buffer): (GitObject | undefined)[] {
  const objects: (GitObject | undefined)[] = [];
  for (let offset = 0; offset < output.length; ) {
    const start = output.indexOf("\n", offset) + 1 || output.length;
    const [, hash, type = "", size] = /^(\w+) (\w+) (\d+)\n/.exec(output.toString("latin1", offset, start)) ?? [];
    const end = start + Number(size);
    objects.push(hash === undefined ? undefined : { hash, type, bytes: output.subarray(start, end) });
    offset = hash === undefined ? start : end + 1;
  }
  return objects;
}

/** Each entry of a tree object is a mode, a space, a name, a NUL and a hash in binary. */
export function namesInTree({ hash, bytes }: GitObject): string[] {
  const names: string[] = [];
  for (let start = 0, end = bytes.indexOf(0); end >= 0; end = bytes.indexOf(0, start)) {
    names.push(bytes.toString("utf8", bytes.indexOf(" ", start) + 1, end));
    start = end + 1 + hash.length / 2;
  }
  return names;
}
