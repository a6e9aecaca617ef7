import { createServer } from "node:http";
import pg from "pg";
import { postgraphile } from "postgraphile";

// With a role, each request runs in one transaction, which a failed lookup aborts.
const handler = postgraphile(new pg.Pool(), "public", { pgDefaultRole: "postgres", disableQueryLog: true });
createServer(handler).listen(Number(process.env.PORT), "127.0.0.1");
