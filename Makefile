PYTHON ?= python3
VENV := .venv
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --disable-pip-version-check --editable
PYTEST := -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

# The oldest Python that is supported, and the environment that `make test-oldest` makes with it.
OLDEST_PYTHON ?= 3.11
OLDEST := .venv-oldest

.PHONY: run site check test test-oldest test-pyodide lint docs bench picture browsers

# Options go to `hyperscope serve`, as in: make run ARGS="--port 8000 --no-browser"
run: $(VENV)/.run
	@echo "Starting Hyperscope..."
	@$(BIN)/hyperscope serve $(ARGS)

# The dashboard as plain files, in build/site. Options go to `hyperscope site`, as in: make site ARGS="--lessons lessons"
site: $(VENV)/.site
	@$(BIN)/hyperscope site -o build/site $(ARGS)

# The linters, the type checker and the quick tests. Options go to pytest, as in: make check ARGS="-k grids"
check: lint
	$(BIN)/python $(PYTEST) --quiet -m "not slow" $(ARGS)

# The same with every test, and the manual.
test: lint docs browsers
	$(BIN)/python $(PYTEST) $(ARGS)

# The quick tests and a visit to each tab, with the lowest versions that pyproject.toml allows.
test-oldest: browsers $(OLDEST)/.installed
	$(OLDEST)/bin/python $(PYTEST) --quiet -m "not slow or smoke" $(ARGS)

# The engine's quick tests as the static site runs them: under Pyodide, where indices have 32 bits.
test-pyodide: $(VENV)/.dev
	PYTHONPATH=tests $(BIN)/python -m support.pyodide $(ARGS)

lint: $(VENV)/.dev node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=.typecheck $(BIN)/lint-imports
	$(BIN)/node node_modules/eslint/bin/eslint.js .

# The manual, at build/manual/index.html. Any warning, such as a broken link, fails the build.
docs: $(VENV)/.site
	rm -rf build/manual
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs --doctree-dir build/doctrees . build/manual

bench: browsers $(VENV)/.peers $(VENV)/.site
	PYTHONPATH=tests $(BIN)/python -m benchmarks $(ARGS)

# The pictures of the README and the tutorials.
picture: browsers
	PYTHONPATH=tests $(BIN)/python -m support.picture docs/pictures

browsers: $(VENV)/.dev
	PYTHONPATH=tests $(BIN)/python -m support.browsers

$(VENV)/.run: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Hyperscope needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12")'
	@echo "Setting up, which is needed once and takes a minute or two."
	@echo "Step 1 of 2: making a Python environment in $(VENV)..."
	@test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	@echo "Step 2 of 2: downloading and installing the libraries (about 800 MB)..."
	@$(INSTALL) .
	@touch $@

$(VENV)/.dev: $(VENV)/.run
	@echo "Installing the tools for testing..."
	@$(INSTALL) '.[dev]' --quiet
	@touch $@

$(VENV)/.site: $(VENV)/.run
	@echo "Installing the tools that build the site and the manual..."
	@$(INSTALL) '.[site]' --quiet
	@touch $@

$(VENV)/.peers: $(VENV)/.dev
	@echo "Installing the libraries that the benchmarks compare with..."
	@$(INSTALL) '.[peers]' --quiet
	@touch $@

$(OLDEST)/.installed: $(VENV)/.dev
	$(BIN)/uv venv --clear --python $(OLDEST_PYTHON) $(OLDEST)
	$(BIN)/uv pip install --python $(OLDEST) --compile-bytecode --resolution lowest-direct --editable '.[dev]'
	@touch $@

node_modules/.installed: package.json | $(VENV)/.dev
	$(BIN)/npm install --no-package-lock --no-audit --no-fund
	@touch $@
