PYTHON ?= python3
VENV := .venv
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)
BIN := $(VENV)/bin

.PHONY: run test lint bench picture chromium

# Options go to `hyperscope serve`, as in: make run ARGS="--port 8000 --no-browser"
run: $(VENV)/.run
	$(BIN)/hyperscope serve $(ARGS)

# Options go to pytest, as in: make test ARGS=tests/core
test: lint chromium
	$(BIN)/pytest $(ARGS)

lint: $(VENV)/.dev node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/node node_modules/eslint/bin/eslint.js .

bench: chromium $(VENV)/.peers
	PYTHONPATH=tests $(BIN)/python -m benchmarks $(ARGS)

# The README's screenshot.
picture: chromium
	PYTHONPATH=tests $(BIN)/python -m support.picture assets/pictures/explore.png

chromium: $(VENV)/.dev
	PYTHONPATH=tests $(BIN)/python -m support.chromium

$(VENV)/.run: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Hyperscope needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --disable-pip-version-check --quiet --editable .
	touch $@

$(VENV)/.dev: $(VENV)/.run
	$(BIN)/python -m pip install --disable-pip-version-check --quiet --editable '.[dev]'
	touch $@

$(VENV)/.peers: $(VENV)/.dev
	$(BIN)/python -m pip install --disable-pip-version-check --quiet --editable '.[peers]'
	touch $@

node_modules/.installed: package.json | $(VENV)/.dev
	$(BIN)/npm install --no-package-lock --no-audit --no-fund
	touch $@
