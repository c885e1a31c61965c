import argparse
import os
import platform
import sys

from benchmarks import (
    classroom,
    counting,
    drawing,
    embedding,
    engine,
    explorer,
    grids,
    networks,
    peers,
    projection,
    reading,
    site,
    waits,
)

# Counting comes first: its child processes inherit the peak memory of this one.
SUITES = {
    "counting": counting,
    "classroom": classroom,
    "drawing": drawing,
    "embedding": embedding,
    "engine": engine,
    "explorer": explorer,
    "grids": grids,
    "networks": networks,
    "peers": peers,
    "projection": projection,
    "reading": reading,
    "site": site,
    "waits": waits,
}

parser = argparse.ArgumentParser(prog="make bench ARGS=")
parser.add_argument("suite", nargs="?", choices=SUITES, help="By default, all of them.")
chosen = parser.parse_args().suite

print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
missed = 0
for name in [chosen] if chosen else SUITES:
    print(f"\n{name}")
    for figure in SUITES[name].figures():
        print(f"  {figure}", flush=True)
        missed += figure.missed
print(f"\nTargets missed: {missed}")
sys.exit(bool(missed))
