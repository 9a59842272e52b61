import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { ROOT } from "./files.js";
import { python } from "./tools.js";

export const KEYS = { enter: "\r", space: " ", down: "\x1b[B", ctrlC: "\x03", ctrlD: "\x04", eraseLine: "\x15" };

// Node cannot open a pseudo-terminal without a native module; Python's standard library can.
const DRIVER = `
import fcntl, json, os, pathlib, pty, re, select, signal, struct, sys, termios
job = json.load(sys.stdin)
pid, terminal = pty.fork()
if pid == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 50, job["columns"], 0, 0))
    os.chdir(job["cwd"])
    os.execv(job["command"][0], job["command"])
output = b""
def read():
    global output
    if not select.select([terminal], [], [], 60)[0]:
        os.kill(pid, signal.SIGKILL)
        return False
    try:
        chunk = os.read(terminal, 65536)
    except OSError:
        return False
    output += chunk
    return chunk != b""
def play():
    for awaited, keys in job["steps"]:
        start = len(output)
        while awaited.encode() not in re.sub(rb"\\x1b\\[[0-9;?]*[A-Za-z]", b"", output[start:]):
            if not read():
                return awaited
        if isinstance(keys, str):
            os.write(terminal, keys.encode())
        else:
            for path, content in keys.items():
                pathlib.Path(job["cwd"], path).write_text(content)
    while read():
        pass
missed = play()
status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
print(json.dumps({"status": status, "missed": missed, "output": output.decode(errors="replace")}))
`;

/**
 * Runs a launcher in a real pseudo-terminal. Each step is `[text, keys]`: the keys are typed once that text has
 * appeared, or `{ path: content }` is saved.
 * Gives `{ status, screen, output }`, where `screen` is all the output without its escape sequences.
 */
export function inTerminal(launcher, args, steps, { cwd, env, columns = 80 }) {
  const command = [process.execPath, join(ROOT, "bin", `${launcher}.js`), ...args];
  const { status, missed, output } = python(
    DRIVER,
    { command, cwd, steps, columns },
    { env: { TERM: "xterm", ...env } },
  );
  const screen = stripVTControlCharacters(output).replaceAll("\r", "");
  if (missed !== null) throw new Error(`The terminal never showed "${missed}". It showed:\n${screen}`);
  return { status, screen, output };
}
