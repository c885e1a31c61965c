// Runs a module of Python under Pyodide, and ends with its status.
// The arguments are the folder that support/pyodide.py has prepared, the project, the module, and its own arguments.

import process from "node:process";
import { pathToFileURL } from "node:url";

const [folder, project, ...command] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${folder}/package/pyodide.mjs`));
const pyodide = await loadPyodide({ env: { HOME: "/tmp", COLUMNS: "110" } });

const mounts = { "/libraries": `${folder}/libraries`, "/bytecode": `${folder}/bytecode`, "/project": project };
for (const name of ["assets", "core", "viz"]) mounts[`/source/hyperscope/${name}`] = `${project}/${name}`;
for (const [inside, outside] of Object.entries(mounts)) pyodide.mountNodeFS(inside, outside);

pyodide.globals.set("command", pyodide.toPy(command));
process.exitCode = pyodide.runPython(`
import os, runpy, sys

sys.path[:0] = ["/source", "/libraries", "/project/tests"]
sys.pycache_prefix, sys.dont_write_bytecode, sys.argv = "/bytecode", False, command
os.chdir("/project")
status = 0
try:
    runpy.run_module(command[0], run_name="__main__")
except SystemExit as ending:
    status = int(ending.code or 0)
sys.stdout.flush()
status
`);
