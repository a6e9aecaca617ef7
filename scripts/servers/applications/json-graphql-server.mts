// json-graphql-server, on a copy of the blog's tables. Its pages count from 0, and its nested lists have no pages.
import express from "express";
import { jsonGraphqlExpress } from "json-graphql-server/node";
import pg from "pg";

const pool = new pg.Pool();
const rowsOf = async (table: string) => (await pool.query(`select * from ${table} order by id`)).rows;
const data = { posts: await rowsOf("post"), notes: await rowsOf("note") };
await pool.end();

express().use("/graphql", jsonGraphqlExpress(data)).listen(Number(process.env.PORT), "127.0.0.1");
