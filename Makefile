# `make run` starts the app and `make test` tests it. Each first makes .venv if it has to.

PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint

run: .venv/run.stamp
	$(BIN)/harfkhan app $(ARGS)

test: .venv/dev.stamp
	$(BIN)/python -m pytest -ra --numprocesses 3 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --prefer-binary --no-compile --editable .
	touch $@

.venv/dev.stamp: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --prefer-binary --no-compile --editable ".[dev]"
	touch $@ .venv/run.stamp
