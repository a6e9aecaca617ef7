// Runs jsdom.test.cjs under Jest, with no transform, against the built package and a real server.
import { resolve } from "node:path";
import { startShop } from "../../examples/server.mjs";
import { run } from "../package/projects.mjs";

const shop = await startShop();
const config = {
  rootDir: resolve("."),
  roots: ["<rootDir>/scripts/runtimes"],
  testEnvironment: resolve("scripts/runtimes/node_modules/jest-environment-jsdom"),
  testMatch: ["**/jsdom.test.cjs"],
  transform: {},
  moduleNameMapper: {
    "^gql-braid$": "<rootDir>/dist/index.cjs",
    "^gql-braid/(.*)$": "<rootDir>/dist/$1.cjs",
  },
  globals: { SHOP_URL: shop.url },
};
try {
  await run(
    "scripts/runtimes",
    process.execPath,
    "node_modules/jest/bin/jest.js",
    "--config",
    JSON.stringify(config),
  );
  console.log("Jest with jsdom: every entry loads, and the client sends");
} finally {
  shop.stop();
}
