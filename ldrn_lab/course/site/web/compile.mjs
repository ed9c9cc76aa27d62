// Run by Node.js during an export, in a folder that holds Pyodide and the archives named on the command line.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";

// By itself, Node.js would print the failing line, which is all of Pyodide, and never reach the message.
process.on("uncaughtException", (error) => {
  console.error(error.message);
  process.exit(1);
});

const pyodide = await loadPyodide();
const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
for (const name of process.argv.slice(2)) pyodide.unpackArchive(new Uint8Array(readFileSync(name)), "zip", { extractDir });
const archives = pyodide.pyimport("ldrn_lab.course.site.bytecode").archives(extractDir);
mkdirSync("compiled");
for (const name of archives) writeFileSync(`compiled/${name}`, archives.get(name).toJs());
