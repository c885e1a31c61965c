// Run by Node.js beside Pyodide while a site is built. It runs a script that turns one file into another.

import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";

// Bytecode is much smaller without the columns that tracebacks underline.
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0", PYTHONNODEBUGRANGES: "1" } });
pyodide.FS.writeFile("input", readFileSync("input"));
pyodide.runPython(readFileSync("script.py", "utf8"));
writeFileSync("output", pyodide.FS.readFile("output"));
