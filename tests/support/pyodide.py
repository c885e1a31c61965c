"""Runs the engine's quick tests under Pyodide, with the libraries of the static site and no others.

Indices have 32 bits there, so it also compares the answers of `support.answers` with those of this Python.
With arguments, it only runs pytest with those.
"""

import subprocess
import sys
import tarfile
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from hyperscope.viz.site.parts import LIBRARIES, RUNTIME, Part, fetch, fetched
from hyperscope.viz.site.tools import node_command
from support import answers

PROJECT = Path(__file__).parents[2]
PROCESSES = 2
TEST_LIBRARIES = [
    Part(
        "hypothesis-6.170.39-cp314-cp314-pyemscripten_2026_0_wasm32.whl",
        "09528473f3bbdf442b7d7753fe49c50f10b278f4da577b31327e2a5303666543",
    ),
    Part(
        "iniconfig-2.3.1-py3-none-any.whl", "9121e2c1fdb355232495be3194c8dfe87ccc2d5dee45947b78e68f499790d7a7"
    ),
    Part("pluggy-1.7.0-py3-none-any.whl", "7dd7b0d8832ba3cb632c306926ded123429211b83641b35dc5c41ad2d34f9bec"),
    Part(
        "pygments-2.21.1-py3-none-any.whl", "25abec17e464ad42ce80606a0f2f9d9097c59868e168ec41f28620c1d74f15e6"
    ),
    Part("pytest-9.2.0-py3-none-any.whl", "07acdcf88ec174f907dc01af70bf52d49b014bbab03faeeade31c96b18c2e588"),
    Part(
        "sortedcontainers-2.4.0-py2.py3-none-any.whl",
        "a163dcaede0f1c021485e957a39245190e74249897e2ae4b2aa38595db237ee0",
    ),
]


def prepare(folder):
    """Unpack Pyodide and the libraries into a folder."""
    fetch([RUNTIME, *LIBRARIES, *TEST_LIBRARIES])
    with tarfile.open(fetched(RUNTIME)) as archive:
        archive.extractall(folder, filter="data")
    for part in (*LIBRARIES, *TEST_LIBRARIES):
        with zipfile.ZipFile(fetched(part)) as wheel:
            wheel.extractall(folder / "libraries")
    (folder / "bytecode").mkdir()


def run(folder, *command):
    """Run a module under Pyodide, print what it printed, and return whether it succeeded."""
    words = [*node_command("node"), Path(__file__).with_suffix(".js"), folder, PROJECT, *command]
    done = subprocess.run(words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    print(done.stdout.decode(errors="replace"), flush=True)
    return done.returncode == 0


def same_answers(folder):
    """Return whether Pyodide gives the answers that this Python gives."""
    answers.write(folder / "libraries" / "answers.pickle")
    return run(folder, "support.answers", "/libraries/answers.pickle")


def main(arguments):
    pytest = ["pytest", "--quiet", "--capture=sys", "-p", "no:cacheprovider", "-p", "no:faulthandler"]
    pytest += ["-m", "not slow and not installed"]
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(PROCESSES) as pool:
        prepare(folder := Path(name))
        if arguments:
            return run(folder, *pytest, *arguments)
        shares = [f"--share={number}/{PROCESSES}" for number in range(PROCESSES)]
        jobs = [pool.submit(run, folder, *pytest, "tests/core", share) for share in shares]
        jobs.append(pool.submit(same_answers, folder))
        passed = [job.result() for job in jobs]
    return all(passed)


if __name__ == "__main__":
    sys.exit(0 if main(sys.argv[1:]) else "Some tests failed under Pyodide.")
