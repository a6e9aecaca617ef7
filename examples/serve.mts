// Runs the bookshop that the manual's examples call, until it is stopped.
import { startShop } from "./server.mjs";

const port = Number(process.env.PORT ?? 4000);
const { url } = await startShop(port).catch((error: NodeJS.ErrnoException) => {
  if (error.code !== "EADDRINUSE") throw error;
  console.error(`Port ${port} is in use. Stop what is using it, or set PORT to another.`);
  process.exit(1);
});
console.log(`The bookshop is at ${url}. Press Ctrl+C to stop it.`);
