PYTHON ?= python3
BIN = .venv/bin
export PYTHON

.PHONY: demo test lint tex-packages test-packages

demo: tex-packages .venv/has-scan
	$(BIN)/examwright demo

test: test-packages .venv/has-dev
	$(BIN)/pytest -q -n auto --dist worksteal

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

tex-packages:
	@sh tools/install-packages.sh tex

test-packages:
	@sh tools/install-packages.sh tests

.venv/has-%: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
