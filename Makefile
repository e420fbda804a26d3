# Needs only make and the Python of .python-version; lint may need a C compiler. Everything is installed into .venv.
PYTHON ?= python$(shell cat .python-version)
BIN := .venv/bin

.PHONY: example test lint validation benchmarks clean

example: .venv/installed
	$(BIN)/rcfe iterate examples/building.toml --out out

test: .venv/installed-test
	$(BIN)/python tests/compile_kernels.py
	$(BIN)/python -m pytest -n auto --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# TABLES is a folder of the test tables that may not be redistributed: see docs/validation.md.
validation: .venv/installed
	$(BIN)/python validation/make_page.py $(or $(TABLES),$(COLUMNS_CSV))

benchmarks: .venv/installed-test
	$(BIN)/python benchmarks/run.py $(ONLY)

clean:
	rm -rf .venv out

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[test]"
	touch $@ .venv/installed

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed-test .venv/installed
