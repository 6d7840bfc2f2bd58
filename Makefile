PYTHON ?= python3
BIN := .venv/bin
RUN_ENV := .venv/.run
DEV_ENV := .venv/.dev

.PHONY: run test lint format bench soak compile

run: $(RUN_ENV)
	@$(BIN)/leverframe $(ARGS)

test: compile
	$(BIN)/pytest -q -n auto $(ARGS)

lint: $(DEV_ENV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python .ci/names.py machines tui

format: $(DEV_ENV)
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

bench: compile
	@$(BIN)/python -m tests.benchmarks $(ARGS)

soak: compile
	@$(BIN)/python -m tests.benchmarks.soak $(ARGS)

# As installing does. Where Python may not write bytecode, every process would compile afresh.
compile: $(DEV_ENV)
	@$(BIN)/python -m compileall -q machines stations tui

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Leverframe needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

$(RUN_ENV): pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(DEV_ENV): pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ $(RUN_ENV)
