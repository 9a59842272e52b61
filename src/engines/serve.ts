// What the drivers that run in Node.js share. Requests come on stdin. Replies leave on descriptor 3, because an
// extension may print.
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { errorMessage } from "../support/errors.js";
import type { Open, Reply, Request, Table } from "./protocol.js";

export interface DriverConnection {
  run(sql: string): Promise<unknown>;
  query(sql: string, firstResult: boolean): Promise<Table>;
  close(): void;
}

export interface DriverDatabase {
  connect(): Promise<DriverConnection>;
  close(): void;
}

export function serve(open: (request: Open) => Promise<DriverDatabase>): void {
  const replies = new Socket({ fd: 3, readable: false });
  const databases = new Map<string, DriverDatabase>();
  const connections = new Map<string, Promise<DriverConnection>>();
  const home = process.cwd();

  async function perform(request: Request): Promise<Table | undefined> {
    if (request.action === "open") {
      process.chdir(request.cwd);
      databases.set(request.database, await open(request));
      return;
    }
    if (request.action === "close") {
      for (const connection of connections.values()) (await connection).close();
      for (const database of databases.values()) database.close();
      connections.clear();
      databases.clear();
      process.chdir(home);
      return;
    }
    const key = `${request.database} ${request.connection}`;
    const connecting = connections.get(key) ?? databases.get(request.database)?.connect();
    if (!connecting) throw new Error(`database ${request.database} is not open`);
    connections.set(key, connecting);
    const connection = await connecting;
    if (request.action === "query") return connection.query(request.sql, request.result === "first");
    if (request.action === "run") await connection.run(request.sql);
    else if (connections.delete(key)) connection.close();
    return;
  }

  async function answer(line: string): Promise<void> {
    const request = JSON.parse(line) as Request & { id: number };
    const send = (reply: Omit<Reply, "id">) => replies.write(`${JSON.stringify({ id: request.id, ...reply })}\n`);
    try {
      send({ table: await perform(request) });
    } catch (error) {
      send({ error: errorMessage(error) });
    }
  }

  createInterface({ input: process.stdin })
    .on("line", answer)
    // With a database still open the parent is gone, and an ordinary exit would wait for a query that may never return.
    .on("close", () => (databases.size > 0 ? process.kill(process.pid, "SIGKILL") : process.exit(0)));
}
