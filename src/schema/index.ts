export { createBuilders } from "./builders.js";
export type { Builder, Builders } from "./types/builders.js";
